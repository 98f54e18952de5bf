"""The `mgcore` command. Each subcommand is imported only when it runs."""

import atexit
import gc
import io
import sys
from importlib import import_module
from typing import Any

import click

from mgcore.errors import InputError
from mgcore.version import __version__

# Each is the Click command named `command` in the module of its name.
COMMANDS = {
    "app": "Start the app.",
    "size": "Find the best design.",
    "simulate": "Run the project's own design through the year.",
    "read": "Show what is understood of a weather or load file.",
    "compare": "Compare solvers, strategies, technologies or architectures.",
    "pareto": "Find the trade-offs between cost, emissions, unmet load and dump.",
    "sweep": "Re-size the plant along a range of one key.",
    "dispatch": "Plan the best schedule for one day.",
    "lifetime": "Simulate every year, with growth, stages and the business case.",
    "risk": "Draw futures, and show the spread of cost and unmet load.",
    "portfolio": "Size every site in a table.",
    "report": "Write a PDF, HTML or xlsx report.",
}


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        command: click.Command = import_module(f"mgcore.cli.{cmd_name}").command
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl(list(COMMANDS.items()))

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except InputError as error:
            click.echo(f"Error: {error}", err=True)
            ctx.exit(2)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="mgcore")
def cli() -> None:
    """Design an off-grid hybrid microgrid. Without PROJECT, commands use the built-in case."""


def main() -> None:
    # Importing Numba makes a great many objects and no garbage. Searching them for it, again and
    # again and once more at the exit, would take a third of a short command's time.
    if sys.argv[1:2] in (["size"], ["simulate"], ["read"], ["dispatch"]):
        gc.disable()
    atexit.register(gc.freeze)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # an old console cannot show every character
    cli(prog_name="mgcore")
