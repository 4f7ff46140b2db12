import hashlib
import shutil
from pathlib import Path

import pytest

from optbase.builder.errors import BuildError
from optbase.builder.pins import Pin
from optbase.builder.sources import prepare_source


@pytest.fixture
def pin(project):
    (project / "toy-1.0").mkdir()
    (project / "toy-1.0/Main.C").write_bytes("Eén\none\n".encode("latin-1"))
    tarball = shutil.make_archive("vendor/toy", "gztar", base_dir="toy-1.0")
    digest = hashlib.sha256(Path(tarball).read_bytes()).hexdigest()
    return Pin("toy", "Toy", "1.0", "MIT", "toy.tar.gz", digest, [])


def patch(name, old, new):
    text = f"The reason.\n\n--- a/Main.C\n+++ b/Main.C\n@@ -1,2 +1,2 @@\n Eén\n-{old}\n+{new}\n"
    Path(name).write_bytes(text.encode("latin-1"))
    return Path(name)


def patched_text(pin, patches):
    return (prepare_source("toy", pin, patches) / "Main.C").read_text("latin-1")


def test_source_follows_its_patches(pin):
    first, second = patch("1.patch", "one", "two"), patch("2.patch", "two", "three")
    assert patched_text(pin, [first, second]) == "Eén\nthree\n"
    assert patched_text(pin, [first, patch("2.patch", "two", "four")]) == "Eén\nfour\n"
    assert patched_text(pin, [first]) == "Eén\ntwo\n"


def test_patch_may_have_windows_line_ends_and_stale_line_numbers(pin):
    moved = patch("1.patch", "one", "two")
    moved.write_bytes(moved.read_bytes().replace(b"1,2", b"8,2").replace(b"\n", b"\r\n"))
    assert patched_text(pin, [moved]) == "Eén\ntwo\n"


def test_patch_that_does_not_apply_is_named_and_leaves_no_trace(pin):
    first = patch("1.patch", "one", "two")
    with pytest.raises(BuildError, match=r"cannot apply 2\.patch"):
        patched_text(pin, [first, patch("2.patch", "nine", "ten")])
    assert patched_text(pin, []) == "Eén\none\n"
