import pytest

from solver.runs import run


@pytest.fixture
def solve(binaries):
    """Runs minisatp+ with these arguments; `text` is a problem for standard input."""

    def solve(*arguments, text=None, **options):
        source = [] if text is None else ["-"]
        return run([binaries / "minisatp+", *source, *arguments], text, **options)

    return solve
