"""Downloads a source package's upstream tarball from the machine's own apt sources.

apt works in a private folder, so this needs no privileges and leaves the system as it is.
"""

import shutil
import subprocess
import tempfile
from pathlib import Path

from optbase.builder.errors import BuildError
from optbase.builder.pins import Pin

_TIMEOUT_SECONDS = 600
_CONFIGURATION = """\
#clear APT::Update::Pre-Invoke;
#clear APT::Update::Post-Invoke;
#clear APT::Update::Post-Invoke-Success;
Dir::Etc::sourcelist "{folder}/sources.list";
Dir::Etc::sourceparts "{folder}/parts";
Dir::State::lists "{folder}/lists";
Dir::Cache "{folder}/cache";
Acquire::Retries "3";
"""


def download_source(pin: Pin) -> bytes:
    if shutil.which("apt-get") is None:
        raise BuildError("this machine has no apt-get")
    fields = "$(REPO_URI) $(RELEASE) $(COMPONENT)"
    targets = _apt_get("indextargets", "--no-release-info", "--format", fields).stdout
    complaint = "apt has no sources"
    for entry in source_entries(targets, pin.debian_suite):
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            output = _try_entry(entry, pin.debian_package, folder)
            if (folder / pin.tarball).is_file():
                return (folder / pin.tarball).read_bytes()
        errors = [line for line in output.splitlines() if line.startswith("E: ")]
        complaint = "\n".join(["no apt source of this machine has it", *errors])
    raise BuildError(complaint)


def source_entries(targets: str, suite: str) -> list[str]:
    """`deb-src` lines for `targets`, lines of "URI SUITE COMPONENT", the likeliest first.

    A Debian mirror is asked for `suite`, which has the pinned release, whichever suite it
    serves to this machine.
    """
    components: dict[tuple[str, str], set[str]] = {}
    for fields in map(str.split, targets.splitlines()):
        if len(fields) == 3 and "$" not in fields[2]:
            components.setdefault((fields[0], fields[1]), set()).add(fields[2])
    own = [(uri, release, " ".join(sorted(names))) for (uri, release), names in components.items()]
    likely = [entry for entry in own if entry[1] == suite]
    likely += [(uri, suite, "main") for uri, _, _ in own if uri.rstrip("/").endswith("/debian")]
    return [" ".join(("deb-src", *entry)) for entry in dict.fromkeys(likely + own)]


def _try_entry(entry: str, package: str, folder: Path) -> str:
    """Downloads into `folder` what `entry` has of `package`, and returns apt's complaints."""
    for part in ("parts", "lists/partial", "cache"):
        (folder / part).mkdir(parents=True)
    (folder / "sources.list").write_text(entry + "\n")
    (folder / "apt.conf").write_text(_CONFIGURATION.format(folder=folder))
    private = ("-qq", "-c", str(folder / "apt.conf"))
    update = _apt_get(*private, "update")
    source = _apt_get(
        *private, "source", "--only-source", "--download-only", "--tar-only", package, folder=folder
    )
    return update.stderr + source.stderr


def _apt_get(*arguments: str, folder: Path | None = None) -> subprocess.CompletedProcess[str]:
    try:
        return subprocess.run(
            ["apt-get", *arguments],
            cwd=folder,
            capture_output=True,
            text=True,
            errors="replace",
            timeout=_TIMEOUT_SECONDS,
        )
    except subprocess.TimeoutExpired as error:
        raise BuildError(f"apt-get did not finish in {_TIMEOUT_SECONDS} s") from error
