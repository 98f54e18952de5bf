"""The page's address holds the visitor's work, so a refresh loses nothing and a link shares it.

Settings are in the address itself. What is too large for it (data files, pinned scenarios, studies)
stays in the server's memory under a random token that only the address knows.
"""

import secrets
from dataclasses import dataclass

import streamlit as st

from mgcore.errors import InputError
from mgcore.memo import Memo
from mgcore.project import DataFile, Project
from mgcore.project.links import from_link, to_link
from mgcore.project.root import FILE_KEYS
from mgcore.ui.cache import quick_outcome
from mgcore.ui.session import Session, Study, session
from mgcore.ui.show import TAB_PREFIX
from mgcore.words import Notice

TOKEN = "kept"
_KEPT_BYTES = 300_000_000
_ENTRY_BYTES = 300_000


@dataclass(frozen=True, eq=False)
class _Kept:
    """Its inputs never change, so a link shows none that its sender entered afterwards."""

    token: str
    files: tuple[DataFile, ...]
    opened: Project
    pins: dict[str, Project]
    studies: dict[str, Study]

    def weight(self) -> int:
        projects = (self.opened, *self.pins.values())
        files = {*self.files, *(file for project in projects for file in project.files)}
        return _ENTRY_BYTES + sum(len(file.content) for file in files)

    def matches(self, state: Session) -> bool:
        return (
            self.files == state.project.files
            and self.opened is state.opened
            and self.pins == state.pins
            and _keys(self.studies) == _keys(state.studies)
        )


def _keys(studies: dict[str, Study]) -> dict[str, str]:
    """A page makes its studies anew on every run, which must not fill the store."""
    return {title: study.key for title, study in studies.items()}


_store: Memo[_Kept] = Memo(_KEPT_BYTES, _Kept.weight)
_BUILT_IN = Project.build({})


def restore() -> Session:
    """A new visitor's session, from their address."""
    texts = st.query_params.to_dict()
    kept = _store.find(texts.pop(TOKEN, ""))
    state = Session(_BUILT_IN, _BUILT_IN)
    if kept:
        state.opened, state.pins, state.studies = kept.opened, dict(kept.pins), dict(kept.studies)
    # Mail and chat programs add parameters of their own to links.
    keys = Project.keys()
    texts = {name: text for name, text in texts.items() if "." in name or name in keys}
    named = [texts[key] for key in FILE_KEYS if key in texts]
    try:
        if named and not kept:
            raise InputError(
                "link.files_missing",
                "It needs {files:and}, which this server does not hold. Open the saved project, or "
                "upload the data again.",
                files=named,
            )
        project = from_link(texts, kept.files if kept else ())
        quick_outcome(project)
        state.project = project
    except InputError as error:
        state.error = Notice(
            "link.refused",
            "This link cannot be opened. {fault} This is the built-in case instead.",
            fault=error.notice,
        )
    return state


def publish() -> dict[str, str]:
    """Bring the address up to date, and return its parameters."""
    state = session()
    texts = to_link(state.project)
    if state.project.files or state.pins or state.studies or state.opened is not _BUILT_IN:
        kept: _Kept | None = st.session_state.get("mgcore.kept")
        if kept is None or not kept.matches(state):
            kept = st.session_state["mgcore.kept"] = _Kept(
                secrets.token_urlsafe(16),
                state.project.files,
                state.opened,
                dict(state.pins),
                dict(state.studies),
            )
        kept.studies.update(state.studies)  # of the same inputs, perhaps with other options
        if _store.find(kept.token) is None:
            _store.put(kept.token, kept)
        texts[TOKEN] = kept.token
    shown = st.query_params.to_dict()
    wanted = texts | {name: text for name, text in shown.items() if name.startswith(TAB_PREFIX)}
    if shown != wanted:
        st.query_params.from_dict(wanted)
    return texts
