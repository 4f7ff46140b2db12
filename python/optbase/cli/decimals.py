"""The option `--decimals`, for the commands that read a problem."""

import click

from optbase.opb.reader import DECIMALS

decimals_option = click.option(
    "--decimals",
    type=click.Choice(DECIMALS),
    default="snap",
    show_default=True,
    help="In LP and MPS, read 0.333333333333 as 1/3, or keep every digit.",
)
