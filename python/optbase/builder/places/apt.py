"""A source package's upstream tarball, from each of the machine's own apt sources.

apt works in a private folder, so this needs no privileges and leaves the system as it is.
"""

import tempfile
from functools import partial
from pathlib import Path

from optbase.builder.errors import BuildError
from optbase.builder.places import Place, run_client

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


def places(package: str, debian_suite: str | None = None) -> list[Place]:
    """`debian_suite` is known to have the pinned release."""
    fields = "$(REPO_URI) $(RELEASE) $(COMPONENT)"
    query = ["apt-get", "indextargets", "--no-release-info", "--format", fields]
    entries = source_entries(run_client(query, Path.cwd()).stdout, debian_suite)
    if not entries:
        raise BuildError("it has no sources")
    return [
        Place(f"apt, {package} in {entry}", partial(_download, package, entry)) for entry in entries
    ]


def source_entries(targets: str, debian_suite: str | None) -> list[str]:
    """Each "URI SUITE COMPONENTS" to ask, given apt's lines of "URI SUITE COMPONENT".

    The distribution's mirrors come first. Debian's are asked for `debian_suite`, whichever suite
    they serve to this machine, and Ubuntu's for universe, where it keeps such packages.
    """
    components: dict[tuple[str, str], set[str]] = {}
    for fields in map(str.split, targets.splitlines()):
        if len(fields) == 3 and "$" not in fields[2]:
            components.setdefault((fields[0], fields[1]), set()).add(fields[2])
    known, likely, others = [], [], []
    for (uri, suite), names in components.items():
        mirror = uri.rstrip("/").rpartition("/")[2].removesuffix(".list")
        if mirror == "debian":
            known += [f"{uri} {debian_suite} main"] if debian_suite else []
            likely.append(f"{uri} {suite} main")
        elif mirror in ("ubuntu", "ubuntu-ports") and "-" not in suite:
            likely.append(f"{uri} {suite} {' '.join(sorted(names | {'universe'}))}")
        else:
            others.append(f"{uri} {suite} {' '.join(sorted(names))}")
    return list(dict.fromkeys(known + likely + others))


def _download(package: str, entry: str) -> bytes:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for part in ("parts", "lists/partial", "cache"):
            (folder / part).mkdir(parents=True)
        # The pin's hash vouches for the file, and the machine may lack this suite's key.
        (folder / "sources.list").write_text(f"deb-src [trusted=yes] {entry}\n")
        (folder / "apt.conf").write_text(_CONFIGURATION.format(folder=folder))
        apt = ["apt-get", "-qq", "-c", str(folder / "apt.conf")]
        update = run_client([*apt, "update"], folder)
        options = ["--only-source", "--download-only", "--tar-only"]
        source = run_client([*apt, "source", *options, package], folder)
        for tarball in folder.glob("*.orig.tar.*"):
            if tarball.suffix != ".asc":
                return tarball.read_bytes()
    lines = (update.stderr + source.stderr).splitlines()
    errors = [line[3:] for line in lines if line.startswith(("E: ", "W: Failed"))]
    raise BuildError(errors[0] if errors else "it has no upstream tarball")
