"""Taking in a visitor's table of sites, and the files that it names."""

from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from mgcore.errors import InputError
from mgcore.memo import Memo
from mgcore.project import DataFile
from mgcore.studies.portfolio.sites import Sites, example_file
from mgcore.ui.session import session
from mgcore.ui.show import note, plain
from mgcore.words import Notice, say

STUDY = "portfolio"
MOST_SITES = 1000
MOST_MEGABYTES = 300
MOST_NAMED = 8


@dataclass(eq=False)
class Uploads:
    """Apart from the uploaders, which forget their files on another tab."""

    table: DataFile | None = None
    files: dict[str, DataFile] = field(default_factory=dict)
    finished: Memo[dict[str, Any]] = field(default_factory=lambda: Memo(2 * MOST_SITES))
    """So a run that a click cuts short, or a table with one row mended, goes on from there."""
    revision: int = 0
    error: Notice | None = None
    """Why the last upload was refused. It shows once."""


def uploaders() -> Uploads:
    held: Uploads = session().results.setdefault("sites", Uploads())
    st.subheader(say("Your own sites"))
    note(
        say(
            "One row a site, under the heading {name} and any keys of the project, such as "
            "{keys:or}. What a row leaves empty is as in this project.",
            name="name",
            keys=["load.kwh_per_day", "load.file", "site.monthly_ghi_kwh_m2_day"],
        )
    )
    with st.container():
        if held.error:
            st.error(plain(str(held.error)), icon=":material/error:")
    held.error = None
    table_key, files_key = f"sites-{held.revision}", f"site-files-{held.revision}"
    left, right = st.columns(2)
    left.file_uploader(
        say("The table of sites (CSV or xlsx)"),
        key=table_key,
        on_change=_take,
        args=[held, table_key, files_key],
    )
    right.file_uploader(
        say("The weather and load files that it names"),
        accept_multiple_files=True,
        key=files_key,
        on_change=_take,
        args=[held, table_key, files_key],
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        example = example_file()
        st.download_button(
            say("An example table"),
            example.content,
            example.name,
            "text/csv",
            on_click="ignore",
            icon=":material/download:",
        )
        if names := [*([held.table.name] if held.table else []), *held.files]:
            st.button(
                say("Forget my files"), key="forget-sites", on_click=_forget, args=[held.revision]
            )
            if len(names) > MOST_NAMED:
                names[MOST_NAMED:] = ["…"]
            note(say("In use: {files}", files=names))
    return held


def _take(held: Uploads, table_key: str, files_key: str) -> None:
    """A table that cannot be read leaves the one before it in use."""
    held.revision += 1
    try:
        if uploads := st.session_state.get(files_key):
            added = {file.name: DataFile(file.name, file.getvalue()) for file in uploads}
            held.files = _within_limit(held.files | added)
        if upload := st.session_state.get(table_key):
            held.table = _checked(DataFile(upload.name, upload.getvalue()))
    except InputError as error:
        held.error = error.notice
        return
    _start_afresh()


def _within_limit(files: dict[str, DataFile]) -> dict[str, DataFile]:
    if sum(len(file.content) for file in files.values()) > MOST_MEGABYTES * 10**6:
        raise InputError(
            "sites.files_too_large",
            "Together the files are above the app's limit of {most_mb} MB. Take fewer sites at a "
            "time, or use the command mgcore portfolio.",
            most_mb=MOST_MEGABYTES,
        )
    return files


def _checked(table: DataFile) -> DataFile:
    if (sites := len(Sites.uploaded(table))) > MOST_SITES:
        raise InputError(
            "sites.too_many_for_app",
            "{file} has {sites:,} sites, and the app takes {most:,}. Split it, or use the command "
            "mgcore portfolio.",
            file=table.name,
            sites=sites,
            most=MOST_SITES,
        )
    return table


def _forget(revision: int) -> None:
    session().results["sites"] = Uploads(revision=revision + 1)
    _start_afresh()


def _start_afresh() -> None:
    """An upload is as good as a click on the button."""
    session().results.pop(STUDY, None)
