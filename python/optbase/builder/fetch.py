"""Gets a pinned tarball. Whatever its origin, only the pinned sha256 is accepted."""

import hashlib
import os
import time
from collections.abc import Mapping
from pathlib import Path

from optbase.builder.apt import download_source
from optbase.builder.errors import BuildError
from optbase.builder.pins import Pin

ATTEMPTS = 4
FIRST_PAUSE_SECONDS = 0.5
TIMEOUT_SECONDS = 20.0


def fetch(pin: Pin, cache: Path, settings: Mapping[str, str] = os.environ) -> Path:
    """The tarball, from the first of: KEY_TARBALL, `cache`, KEY_URL, the machine's apt sources."""
    file_setting, url_setting = f"{pin.key.upper()}_TARBALL", f"{pin.key.upper()}_URL"
    cached = cache / pin.tarball
    if origin := settings.get(file_setting):
        content = _read(file_setting, Path(origin))
    elif cached.is_file() and _sha256(cached.read_bytes()) == pin.sha256:
        return cached
    elif origin := settings.get(url_setting):
        content = _download(origin)
    else:
        origin = "apt's copy"
        try:
            content = download_source(pin)
        except BuildError as error:
            raise BuildError(
                f"cannot fetch {pin.title} {pin.version} ({pin.url}): {error}\n"
                f"Get {pin.tarball}, of the source package {pin.debian_package} in Debian "
                f"{pin.debian_suite}, and set {file_setting} to the file or {url_setting} to "
                "its address."
            ) from error
    if (found := _sha256(content)) != pin.sha256:
        raise BuildError(
            f"{origin} is not {pin.title} {pin.version}: its sha256 is {found}, not {pin.sha256}"
        )
    cached.write_bytes(content)
    return cached


def _sha256(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _read(setting: str, file: Path) -> bytes:
    try:
        return file.read_bytes()
    except OSError as error:
        raise BuildError(f"{setting}: cannot read {file}: {error.strerror}") from error


def _download(url: str) -> bytes:
    """Retries here, since requests' own retries do not cover a body that breaks off."""
    import requests  # slow to import, and seldom needed

    for attempt in range(ATTEMPTS):
        if attempt:
            time.sleep(FIRST_PAUSE_SECONDS * 2 ** (attempt - 1))
        try:
            response = requests.get(url, timeout=TIMEOUT_SECONDS)
        except (requests.RequestException, ValueError) as error:
            cause = str(error)
            if isinstance(error, ValueError):  # a malformed address
                break
        else:
            if response.ok:
                return response.content
            cause = f"{response.status_code} {response.reason}"
            if response.status_code < 500 and response.status_code not in (408, 429):
                break
    raise BuildError(f"cannot download {url}: {cause}")
