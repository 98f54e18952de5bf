"""Record what a release does, for the tests beside this file.

    git worktree add ../release RELEASE
    python -m tests.released.record ../release

Record only from released code, and only to add runs or to follow a new release.
"""

import json
import sys
from pathlib import Path

import click

HERE = Path(__file__).resolve().parent
DIGITS = 9


def recorded(name):
    return json.loads((HERE / f"{name}.json").read_text(encoding="utf-8"))


@click.command()
@click.argument("checkout", type=click.Path(exists=True, file_okay=False, path_type=Path))
def main(checkout):
    """Write names.json and results.json from the mgcore in CHECKOUT."""
    sys.path.insert(0, str(checkout.resolve()))
    import mgcore

    if not Path(mgcore.__file__).is_relative_to(checkout.resolve()):
        raise click.UsageError(f"{checkout} holds no mgcore. Name a checkout of a release.")
    sys.path.pop(0)  # so that the tests are this checkout's
    from tests.released import names, runs

    results, json_keys = {}, {}
    with runs.project_folder():
        found = names.answers()
        tables = {name: names.tables(name) for name in runs.SAVED}
        for line in runs.RUNS:
            exit_code, answer, held = runs.run(line)
            results[line] = {"exit_code": exit_code, **held}
            paths, kind = runs.key_paths(answer), runs.kind_of(line)
            json_keys[kind] = sorted(paths.intersection(json_keys.get(kind, paths)))
    _write("results", {"runs": _rounded(results), "tables": _rounded(tables)})
    _write(
        "names",
        {
            "exports": {"mgcore": mgcore.__all__},
            "signatures": names.signatures(),
            "attributes": names.attributes(found),
            "columns": names.columns(found),
            "commands": names.commands(),
            "json_keys": json_keys,
            "keys": names.keys(),
            "presets": names.presets(),
            "pages": {"addresses": names.pages()},
            "links": names.links(),
            "opened": {script: names.opened(script) for script in names.LINKS},
        },
    )


def _rounded(data):
    text = json.dumps(data, allow_nan=False)
    return json.loads(text, parse_float=lambda number: float(f"{float(number):.{DIGITS}g}"))


def _write(name, sections):
    """One entry a line, so that a new recording shows what it changes."""

    def compact(value):
        return json.dumps(value, separators=(",", ":"), ensure_ascii=False)

    def block(entries):
        return "{\n" + ",\n".join(f"{compact(key)}:{text}" for key, text in entries) + "\n}"

    text = block(
        (title, block((key, compact(value)) for key, value in section.items()))
        for title, section in sections.items()
    )
    (HERE / f"{name}.json").write_text(text + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
