"""The page's address names the project and the open tab. It holds no setting, so Back is a page.

A link that does hold settings opens them as a new project.
"""

import os
import time
from collections.abc import Mapping
from ipaddress import ip_address
from urllib.parse import urlencode, urljoin

import streamlit as st

from mgcore.errors import InputError
from mgcore.launch import WORKSHOP_VARIABLE
from mgcore.project import Project
from mgcore.project.links import from_link, to_link
from mgcore.project.root import DATA_KEYS
from mgcore.ui.cache import quick_outcome
from mgcore.ui.session import Session, session
from mgcore.ui.show import TAB_PREFIX
from mgcore.words import Notice
from mgcore.workspace.store import Store

PROJECT, NEW = "project", "new"
_PUBLISHED = "mgcore.address"


def is_shared() -> bool:
    """Whether anyone but this computer's user can reach the server."""
    listens_on = st.get_option("server.address")
    try:
        is_private = listens_on == "localhost" or ip_address(listens_on).is_loopback
    except ValueError:
        is_private = False
    return not is_private or bool(os.environ.get(WORKSHOP_VARIABLE))


def restore() -> Session:
    """A new visitor's session, from their address."""
    built_in, store = Project.build({}), Store.of(shared=is_shared())
    state = Session(built_in, built_in, store, first_revision=time.time_ns() // 1000)
    # Mail and chat programs add parameters of their own to links.
    keys, given = Project.keys(), st.query_params.to_dict()
    texts = {name: text for name, text in given.items() if "." in name or name in keys}
    asked = given.get(PROJECT)
    if not (asked or texts or "kept" in given):
        asked = next((one.id for one in store.recent() if not one.untouched), None)
    try:
        if texts:
            state.start(_linked(texts, state))
        elif asked and asked != NEW:
            state.open(asked, quick_outcome)
        else:
            state.start(built_in)
    except InputError as error:
        state.start(built_in)
        state.error = Notice(
            "link.refused",
            "This link cannot be opened. {fault} This is the built-in case instead.",
            fault=error.notice,
        )
    return state


def _linked(texts: Mapping[str, str], state: Session) -> Project:
    """No link holds data files, so the settings are opened without them."""
    project = from_link({name: text for name, text in texts.items() if name not in DATA_KEYS})
    quick_outcome(project)
    if named := [texts[key] for key in DATA_KEYS if key in texts]:
        state.error = Notice(
            "link.files_missing",
            "This link's settings are open, but without {files:and}, so this is not its answer. "
            "Upload the data again, or open the saved project.",
            files=named,
        )
    return project


def follow() -> None:
    """Back and Forward may lead to another project, and another tab may have changed this one."""
    state, asked = session(), st.query_params.get(PROJECT)
    if state.store and asked not in (None, NEW, state.id, st.session_state.get(_PUBLISHED)):
        try:
            state.open(str(asked), quick_outcome)
        except InputError as error:
            state.error = error.notice
    state.catch_up()


def publish() -> dict[str, str]:
    """Bring the address up to date, and return the parameters that lead to this project."""
    state = session()
    if st.session_state.get(_PUBLISHED, state.id) != state.id:
        state.results.clear()  # of the project that was left
    texts = {PROJECT: state.id}
    shown = st.query_params.to_dict()
    wanted = texts | {name: text for name, text in shown.items() if name.startswith(TAB_PREFIX)}
    if shown != wanted:
        st.query_params.from_dict(wanted)
    st.session_state[_PUBLISHED] = state.id
    return texts


def settings_link(project: Project) -> str:
    """It opens a project of its own, so whoever gets it can neither see nor change this one."""
    return urljoin(st.context.url or "", f"./?{urlencode(to_link(project) or {PROJECT: NEW})}")
