"""The options that commands share, and the project that they describe."""

from collections.abc import Callable, Sequence
from functools import wraps
from pathlib import Path
from typing import Any

import click

from mgcore.errors import InputError
from mgcore.project import Project, load_project
from mgcore.project.datafile import is_same
from mgcore.project.storage import overwrites_input

set_option = click.option(
    "--set",
    "changes",
    multiple=True,
    metavar="TABLE.KEY=VALUE",
    help="Change a key of the project. May be repeated.",
)
json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON, not a table.")
jobs_option = click.option(
    "--jobs", type=click.IntRange(min=1), metavar="N", help="Use at most N threads."
)


def project_options(function: Callable[..., None]) -> Callable[..., None]:
    """Adds [PROJECT], --set, --json and --jobs; passes `project`, `as_json` and `jobs`."""

    @click.argument("path", metavar="[PROJECT]", required=False)
    @set_option
    @json_option
    @jobs_option
    @wraps(function)
    def command(path: str | None, changes: Sequence[str], **options: Any) -> None:
        function(project=project_from(path, changes, options.get("out")), **options)

    return command


def project_from(path: str | None, changes: Sequence[str], out: str | None = None) -> Project:
    """A file named by --set is looked for in the current folder, then beside the project.

    `out`, the file that the command will write, must be none of these.
    """
    settings = {}
    for change in changes:
        name, equals, text = change.partition("=")
        if not equals:
            raise InputError(
                "set.no_value",
                "{flag} {change} has no value. Write it as table.key=value.",
                flag="--set",
                change=change,
            )
        settings[name.strip()] = Project.key(name.strip()).parse(text)
    if path is None:
        project = saved = Project.build(Project.nest(settings), folders=[Path()])
    else:
        saved = load_project(path)
        project = saved.with_values(settings)
    if out and (
        (path and is_same(out, path)) or any(one.names_file(Path(out)) for one in (saved, project))
    ):
        raise overwrites_input(out)
    return project
