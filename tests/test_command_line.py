import pytest
from click.testing import CliRunner

from optbase.cli import main


@pytest.mark.parametrize("word", ["bass", "--bass"])
def test_unknown_subcommand_or_option_is_named_and_exits_1(word):
    result = CliRunner().invoke(main, [word])
    assert result.exit_code == 1
    assert word in result.stderr
