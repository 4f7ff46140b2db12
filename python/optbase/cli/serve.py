"""`optbase serve`: the page for trying bases."""

import click


@click.command("serve")
@click.option(
    "--host",
    default="127.0.0.1",
    show_default=True,
    metavar="ADDRESS",
    help="Where to listen. The default keeps other machines out.",
)
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    default=8000,
    show_default=True,
    metavar="N",
    help="0 takes any free port.",
)
def command(host: str, port: int) -> None:
    """Try bases in a browser."""
    from optbase.compare.errors import CompareError, import_extra

    try:
        import_extra("flask", "web", "the page")
    except CompareError as error:
        raise click.ClickException(str(error)) from None
    from optbase.web.server import address_of, listen

    try:
        server = listen(host, port)
    except (OSError, UnicodeError) as error:
        raise click.ClickException(
            f"cannot listen on {host}, port {port}: {error}: choose another --host or --port"
        ) from None
    click.echo(f"Serving on {address_of(server)} (Ctrl-C stops it)")
    server.serve_forever()
