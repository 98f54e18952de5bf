"""The Portfolio tab: a table of sites in, a ranking out."""

from dataclasses import dataclass, field
from functools import partial
from typing import Any

import streamlit as st

from mgcore.errors import InputError
from mgcore.memo import Memo
from mgcore.parallel import Progress
from mgcore.present.outlook import portfolio
from mgcore.present.outlook.site_results import FORMATS, results_file
from mgcore.project import DataFile
from mgcore.project.work import Work
from mgcore.studies.portfolio.site import COLUMNS
from mgcore.studies.portfolio.sites import Sites, example_file
from mgcore.studies.portfolio.study import Run, table_warnings
from mgcore.studies.portfolio.workers import Workers
from mgcore.ui.session import session
from mgcore.ui.shell import Page
from mgcore.ui.show import lead, note, plain, show
from mgcore.ui.studies import keep_for_report, on_demand

MOST_SITES = 1000
MOST_WARNINGS = 3
MOST_MEGABYTES = 300


@dataclass(eq=False)
class _Work:
    """Apart from the uploaders, which forget their files on another tab."""

    table: DataFile | None = None
    files: dict[str, DataFile] = field(default_factory=dict)
    finished: Memo[dict[str, Any]] = field(default_factory=lambda: Memo(2 * MOST_SITES))
    """So a run that a click cuts short, or a table with one row mended, goes on from there."""
    uploads: int = 0
    error: str = ""
    """Why the last upload was refused. It shows once."""


def portfolio_tab(page: Page) -> None:
    work: _Work = session().results.setdefault("sites", _Work())
    answer = st.container()
    _uploaders(work)
    with answer:
        _answer(page, work)


def _answer(page: Page, work: _Work) -> None:
    project, table = page.project, work.table or example_file()
    sites = Sites.uploaded(table, list(work.files.values()))

    def size(progress: Progress) -> list[list[Any]]:
        run = Run(sites, project, work.finished)
        run.finish(Workers(processes=False), progress)
        return list(run.rows())

    done = on_demand(
        "portfolio",
        "Size the sites again",
        project,
        size,
        options=tuple((file.name, file.digest) for file in (table, *work.files.values())),
        needs=Work.BEST_OUTCOME,
        start=True,
    )
    assert done is not None
    present = partial(portfolio.section, portfolio.summary_of(done.result))
    section = present(page.units)
    lead(section.lead)
    if work.table is None:
        note("These sites are made up, and share this project's weather. Upload your own below.")
    elif not done.stale:
        keep_for_report(section.title, project, present, Work.BEST_OUTCOME)
    # Not `show.warn`, which puts labels in place of keys: here the keys are the table's headings.
    for text in (*map(str, table_warnings(sites, project)), *_site_warnings(done.result)):
        st.warning(plain(text), icon=":material/warning:")
    show(*section.blocks)
    with st.container(horizontal=True):
        for suffix in FORMATS:
            st.download_button(
                f"All results as {suffix}",
                partial(results_file, done.result, suffix),
                f"portfolio{suffix}",
                help="Each site's design and results, in US dollars, litres and fractions.",
                on_click="ignore",
                icon=":material/download:",
            )


def _site_warnings(rows: list[list[Any]]) -> list[str]:
    """Sites with the same warning share one message."""
    names: dict[str, list[str]] = {}
    for row in rows:
        if text := row[COLUMNS.index("warnings")]:
            names.setdefault(text, []).append(row[0])
    messages = [
        f"{first}{f' and {len(others):,} more' if others else ''}: {text}"
        for text, (first, *others) in names.items()
    ]
    if len(messages) > MOST_WARNINGS:
        messages[MOST_WARNINGS:] = ["Other sites have warnings too: see the file of all results."]
    return messages


def _uploaders(work: _Work) -> None:
    st.subheader("Your own sites")
    note(
        "One row a site, under the heading name and any keys of the project, such as "
        "load.kwh_per_day, load.file or site.monthly_ghi_kwh_m2_day. What a row leaves empty is "
        "as in this project."
    )
    with st.container():
        if work.error:
            st.error(plain(work.error), icon=":material/error:")
    work.error = ""
    table_key, files_key = f"sites-{work.uploads}", f"site-files-{work.uploads}"
    left, right = st.columns(2)
    left.file_uploader(
        "The table of sites (CSV or xlsx)",
        key=table_key,
        on_change=_take,
        args=[work, table_key, files_key],
    )
    right.file_uploader(
        "The weather and load files that it names",
        accept_multiple_files=True,
        key=files_key,
        on_change=_take,
        args=[work, table_key, files_key],
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        example = example_file()
        st.download_button(
            "An example table",
            example.content,
            example.name,
            "text/csv",
            on_click="ignore",
            icon=":material/download:",
        )
        if work.table or work.files:
            st.button("Forget my files", on_click=_forget, args=[work.uploads])
            held = [work.table.name] if work.table else []
            note(f"In use: {', '.join([*held, *work.files][:8])}{' …' * (len(work.files) > 7)}")


def _take(work: _Work, table_key: str, files_key: str) -> None:
    """A table that cannot be read leaves the one before it in use."""
    work.uploads += 1
    try:
        if uploads := st.session_state.get(files_key):
            added = {file.name: DataFile(file.name, file.getvalue()) for file in uploads}
            work.files = _within_limit(work.files | added)
        if upload := st.session_state.get(table_key):
            work.table = _checked(DataFile(upload.name, upload.getvalue()))
    except InputError as error:
        work.error = str(error)
        return
    _start_afresh()


def _within_limit(files: dict[str, DataFile]) -> dict[str, DataFile]:
    if sum(len(file.content) for file in files.values()) > MOST_MEGABYTES * 10**6:
        raise InputError(
            f"Together the files are above the app's limit of {MOST_MEGABYTES} MB. Take fewer "
            "sites at a time, or use the command mgcore portfolio."
        )
    return files


def _checked(table: DataFile) -> DataFile:
    if (count := len(Sites.uploaded(table))) > MOST_SITES:
        raise InputError(
            f"{table.name} has {count:,} sites, and the app takes {MOST_SITES:,}. Split it, or use "
            "the command mgcore portfolio."
        )
    return table


def _forget(uploads: int) -> None:
    session().results["sites"] = _Work(uploads=uploads + 1)
    session().studies.pop(portfolio.TITLE, None)
    _start_afresh()


def _start_afresh() -> None:
    """An upload is as good as a click on the button."""
    session().results.pop("portfolio", None)
