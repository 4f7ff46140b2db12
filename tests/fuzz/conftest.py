import pytest

from fuzz.isolation import stop_server


@pytest.fixture(autouse=True, scope="module")
def no_server_outlives_its_tests():
    yield
    stop_server()
