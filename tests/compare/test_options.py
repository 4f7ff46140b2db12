import os
import pty
import subprocess
import sys

import pytest

pytestmark = pytest.mark.usefixtures("no_matplotlib")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["absent.opb"], "absent.opb: no such file"),
        (["scratch"], "scratch: holds no .opb"),
        (["--list", "absent.txt"], "absent.txt: No such file"),
        (["--config", "fast"], "expected NAME='FLAGS'"),
        (["--config", "--base=binary"], "expected NAME='FLAGS'"),
        (["--config", "mock=true"], "two configurations are called mock"),
        (["--config", "x=no-such-solver"], "no-such-solver is not an executable"),
        (["--config", "x=true 'open"], "no closing quotation"),
        (["--timeout", "0"], "time limit must be a positive"),
        (["--timeout", "nan"], "time limit must be a positive"),
        (["--memory", "-1"], "memory limit must be a positive"),
        (["--jobs", "0"], "jobs must be at least 1"),
        (["--sizes-only"], "only MiniSat+ can export"),
        (["--bases"], "it takes no --config"),
        (["--cost", "sum_carry"], "need --bases"),
        (["--out", "solver"], "solver: File exists"),
    ],
)
def test_bad_option_is_explained_before_any_run(bench, monkeypatch, arguments, message):
    monkeypatch.chdir(bench.root)
    bench.instance()
    result = bench.compare(f"--config=mock={bench.solver()}", *arguments)
    assert (result.exit_code, bench.calls()) == (1, [])
    assert message in result.stderr


@pytest.mark.parametrize(
    ("option", "text", "message"),
    [
        ("--config-file", "[configs\n", "line 1"),
        ("--config-file", "[config]\na = 'true'\n", "expected only a table [configs]"),
        ("--config-file", "[configs]\na = 3\n", "configs.a must be a string"),
        ("--config-file", "[configs.a]\ncommand = 'true'\ndepend = []\n", "configs.a must be"),
        ("--config-file", "[configs.a]\ncommand = 'true'\ndepends = ['gone']\n", "on gone"),
        ("--answers", "file,result\n", "given:1: expected a header"),
        ("--answers", "path,answer\ncover.opb,best\n", "given:2: expected a path with an optimum"),
        ("--answers", "path,answer\nelsewhere.opb,2\n", "none of the instances"),
    ],
)
def test_bad_file_is_explained(bench, option, text, message):
    bench.instance()
    (bench.root / "given").write_text(text)
    result = bench.compare(f"--config=mock={bench.solver()}", option, bench.root / "given")
    assert result.exit_code == 1
    assert message in result.stderr


def test_configurations_come_from_toml_and_rerun_when_a_dependency_changes(bench):
    bench.instance()
    library, toml = bench.root / "library", bench.root / "solvers.toml"
    toml.write_text(
        f'[configs]\nplain = "{bench.solver()}"\n'
        f'[configs.wrapped]\ncommand = "{bench.solver()} {{instance}} --last"\n'
        f"depends = ['{library}']\n"
    )
    for version in ("1", "2"):
        library.write_text(version)
        assert bench.compare("--config-file", toml).exit_code == 0
    assert [row["config"] for row in bench.rows()] == ["plain", "wrapped"]
    assert bench.rows()[1]["command"].endswith("cover.opb' --last")
    assert len(bench.calls()) == 3


def test_list_names_instances_from_its_own_folder_and_nothing_is_written(bench, monkeypatch):
    bench.instances(3)
    monkeypatch.chdir(bench.root / "scratch")
    (bench.root / "list.txt").write_text("# two\ninstances/02.opb\n\ninstances/00.opb\n")
    result = bench.invoke("compare", "--list", "../list.txt", f"--config=mock={bench.solver()}")
    assert (result.exit_code, bench.calls()) == (0, ["02.opb", "00.opb"])
    assert "[2/2] 00.opb  mock  OPTIMUM" in result.stderr
    assert os.listdir() == []


def test_terminal_gets_a_bar_in_place_of_lines(bench):
    bench.instances(2)
    screen, terminal = pty.openpty()
    command = [sys.executable, "-c", "from optbase.cli import main; main()", "compare"]
    command += [bench.folder, f"--config=mock={bench.solver()}"]
    subprocess.run(command, stdout=subprocess.DEVNULL, stderr=terminal, check=True)
    shown = os.read(screen, 4096).decode()
    os.close(screen)
    os.close(terminal)
    assert "####]  2/2" in shown
    assert "OPTIMUM" not in shown


def test_report_needs_stored_runs(bench):
    result = bench.invoke("report", bench.folder)
    assert result.exit_code == 1
    assert "holds no results.sqlite" in result.stderr
