from click.testing import CliRunner

from optbase.cli import main


def test_unknown_subcommand_is_named():
    result = CliRunner().invoke(main, ["bass"])
    assert result.exit_code != 0
    assert "bass" in result.output
