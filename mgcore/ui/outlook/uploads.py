"""Taking a table of sites, and the files that it names, into the project."""

from functools import partial

import streamlit as st

from mgcore.errors import InputError
from mgcore.project import DataFile, Project
from mgcore.project.root import PORTFOLIO_KEYS
from mgcore.studies.portfolio.sites import Sites, bare_name, example_file
from mgcore.ui.session import change, edit, session
from mgcore.ui.show import note, plain
from mgcore.words import Notice, say

STUDY = "portfolio"
MOST_SITES = 1000
MOST_MEGABYTES = 300
MOST_NAMED = 8
FOLDER = "portfolio/"
"""Before an upload's name, so that it never takes the place of the project's own file."""
_REVISION, _REFUSAL = "mgcore.site-uploads", "mgcore.sites-refused"


def uploaders(project: Project) -> None:
    st.subheader(say("Your own sites"))
    note(
        say(
            "One row a site and one column an input, headed as in the example table. A blank cell "
            "is filled in from this project, and listed. The table is saved with the project."
        )
    )
    with st.container():
        refusal: Notice | None = st.session_state.pop(_REFUSAL, None)
        if refusal:  # as typed: a key in it is a heading to correct
            st.error(plain(str(refusal)), icon=":material/error:")
    revision = st.session_state.get(_REVISION, 0)
    table_key, files_key = f"sites-{revision}", f"site-files-{revision}"
    left, right = st.columns(2)
    left.file_uploader(
        say("The table of sites (CSV or xlsx)"),
        key=table_key,
        on_change=_take,
        args=[table_key, files_key],
    )
    right.file_uploader(
        say("The weather and load files that it names"),
        accept_multiple_files=True,
        key=files_key,
        on_change=_take,
        args=[table_key, files_key],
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
        held = filter(None, [project.portfolio.table, *(project.portfolio.files or ())])
        if names := [bare_name(name) for name in held]:
            st.button(say("Forget my files"), key="forget-sites", on_click=_forget)
            if len(names) > MOST_NAMED:
                names[MOST_NAMED:] = ["…"]
            note(say("In use: {files}", files=names))


def _take(table_key: str, files_key: str) -> None:
    """A table that cannot be read leaves the one before it in use."""
    st.session_state[_REVISION] = st.session_state.get(_REVISION, 0) + 1
    uploads = st.session_state.get(files_key) or []
    try:
        files = [DataFile(FOLDER + file.name, file.getvalue()) for file in uploads]
        upload = st.session_state.get(table_key)
        table = upload and _checked(DataFile(FOLDER + upload.name, upload.getvalue()))
    except InputError as error:
        st.session_state[_REFUSAL] = error.notice
        return
    if edit(partial(_with_uploads, table, files)):
        _start_afresh()


def _with_uploads(table: DataFile | None, files: list[DataFile], project: Project) -> Project:
    names = [*(project.portfolio.files or ()), *(file.name for file in files)]
    changes = {
        "portfolio.table": table.name if table else project.portfolio.table,
        "portfolio.files": list({bare_name(name): name for name in names}.values()) or None,
    }
    project = project.with_values(changes, [*files, *filter(None, [table])])
    if sum(len(file.content) for file in project.files) > MOST_MEGABYTES * 10**6:
        raise InputError(
            "sites.files_too_large",
            "Together the files are above the app's limit of {most_mb} MB. Take fewer sites at a "
            "time, or use the command mgcore portfolio.",
            most_mb=MOST_MEGABYTES,
        )
    return project


def _checked(table: DataFile) -> DataFile:
    if (sites := len(Sites.uploaded(table))) > MOST_SITES:
        raise InputError(
            "sites.too_many_for_app",
            "{file} has {sites:,} sites, and the app takes {most:,}. Split it, or use the command "
            "mgcore portfolio.",
            file=bare_name(table.name),
            sites=sites,
            most=MOST_SITES,
        )
    return table


def _forget() -> None:
    if change(dict.fromkeys(PORTFOLIO_KEYS)):
        _start_afresh()


def _start_afresh() -> None:
    """So that a short table is sized with no click."""
    session().results.pop(STUDY, None)
