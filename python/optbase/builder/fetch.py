"""Gets a pinned tarball from the first place that has it. Only the pinned sha256 is accepted."""

import os
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path

from optbase.builder.errors import BuildError
from optbase.builder.pins import Pin
from optbase.builder.places import Place, apt, file, pip, url

_KINDS: dict[str, Callable[..., list[Place]]] = {
    "apt": apt.places,
    "pip": pip.places,
    "url": url.places,
}


def fetch(pin: Pin, cache: Path, settings: Mapping[str, str] = os.environ) -> Path:
    """The tarball's path in `cache`. A failure lists every place that was tried, with the cause.

    KEY_TARBALL names the only place to try. KEY_URL takes the place of all but `cache`.
    """
    file_setting, url_setting = f"{pin.key.upper()}_TARBALL", f"{pin.key.upper()}_URL"
    cached = cache / pin.tarball
    failures: list[str] = []

    def places() -> Iterator[Place]:
        if given := settings.get(file_setting):
            yield from file.places(Path(given))
            return
        yield from file.places(cached)
        print(f"fetching {pin.title} {pin.version}", flush=True)
        address = settings.get(url_setting)
        for entry in [{"kind": "url", "url": address}] if address else pin.places:
            arguments = dict(entry)
            kind = arguments.pop("kind")
            try:
                yield from _KINDS[kind](**arguments)
            except BuildError as error:
                failures.append(f"{kind}: {error}")

    for place in places():
        try:
            content = place.read()
            pin.verify(content)
        except BuildError as error:
            failures.append(f"{place.name}: {error}")
        else:
            if place.name != str(cached):
                cached.write_bytes(content)
            return cached
    tried = "".join(f"  {failure}\n" for failure in failures)
    raise BuildError(
        f"cannot fetch {pin.title} {pin.version}. These places were tried:\n{tried}"
        f"Put {pin.tarball} in {cache}, or set {file_setting} to the file or {url_setting} to "
        f"its address. Its sha256 is {pin.sha256}."
    )
