import pytest

from optbase.web import create_app


@pytest.fixture(scope="session")
def client():
    app = create_app()
    app.testing = True
    return app.test_client()
