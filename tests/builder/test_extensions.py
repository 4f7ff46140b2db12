import subprocess
import sys
from pathlib import Path

from optbase.builder.extensions import PACKAGES, build_extensions

MODULE = """\
# cython: language_level=3
def answer():
    return ANSWER
"""
DECLARATIONS = 'cdef extern from "answer.h":\n    {type} ANSWER\n'


def answer():
    command = [sys.executable, "-c", "import kernel; print(kernel.answer())"]
    return subprocess.check_output(command, cwd=PACKAGES, text=True).strip()


def test_compiled_module_follows_its_header_its_declarations_and_its_mark(project, made):
    PACKAGES.mkdir()
    Path("python/plain.py").write_text('"""Not compiled."""\n# cython: language_level=3\n')
    Path("python/kernel.py").write_text(MODULE)
    Path("python/kernel.pxd").write_text(DECLARATIONS.format(type="int"))
    Path("python/answer.h").write_text("#define ANSWER 1\n")
    assert len(build_extensions(PACKAGES)) == 1
    assert answer() == "1"

    made()
    build_extensions(PACKAGES)
    assert made() == []

    Path("python/answer.h").write_text("#define ANSWER 2\n")
    build_extensions(PACKAGES)
    assert answer() == "2"

    Path("python/kernel.pxd").write_text(DECLARATIONS.format(type="double"))
    build_extensions(PACKAGES)
    assert answer() == "2.0"

    Path("python/kernel.py").write_text("def answer():\n    return 'uncompiled'\n")
    build_extensions(PACKAGES)
    assert answer() == "uncompiled"
