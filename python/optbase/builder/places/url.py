"""An address on the web."""

import time

from optbase.builder.errors import BuildError
from optbase.builder.places import Place

ATTEMPTS = 4
FIRST_PAUSE_SECONDS = 0.5
TIMEOUT_SECONDS = 20.0


def places(url: str) -> list[Place]:
    return [Place(url, lambda: _download(url))]


def _download(url: str) -> bytes:
    """Retries here, since requests' own retries do not cover a body that breaks off."""
    import requests  # slow to import, and seldom needed

    for attempt in range(ATTEMPTS):
        if attempt:
            time.sleep(FIRST_PAUSE_SECONDS * 2 ** (attempt - 1))
        try:
            response = requests.get(url, timeout=TIMEOUT_SECONDS)
        except ValueError as error:  # a malformed address
            raise BuildError(str(error)) from error
        except requests.RequestException as error:
            cause = str(error)
        else:
            if response.ok:
                return response.content
            cause = f"{response.status_code} {response.reason}"
            if response.status_code < 500 and response.status_code not in (408, 429):
                break
    raise BuildError(cause)
