"""`mgcore app`."""

import click

from mgcore.launch import app


@click.command(context_settings={"ignore_unknown_options": True})
@click.option("--port", type=click.IntRange(1, 65535), help="Listen on this port, not 8501.")
@click.option("--workshop", is_flag=True, help="Serve everyone on the local network.")
@click.argument("options", nargs=-1, type=click.UNPROCESSED, metavar="[STREAMLIT OPTIONS]")
def command(port: int | None, workshop: bool, options: tuple[str, ...]) -> None:
    """Start the app. By default only this computer can open it."""
    app(port, workshop=workshop, options=options)
