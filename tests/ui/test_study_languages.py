"""No view of a study is chosen, keyed or worked out by its words."""

import re
from contextvars import ContextVar

import pytest

from mgcore import words
from tests.ui import studies
from tests.ui.pages import open_script
from tests.ui.studies import lead_of
from tests.words import PSEUDO

rough = studies.rough

VIEWS = {
    "explore": ["technologies", "architectures", "strategies", "trade-offs", "solvers"],
    "sensitivity": ["sweep", "tornado", "map"],
    "break-even": ["grid", "shifts", "other-power"],
}


@pytest.mark.parametrize(("name", "view"), [(n, v) for n, views in VIEWS.items() for v in views])
def test_a_view_has_the_same_figures_and_widgets_in_another_language(
    name, view, rough, monkeypatch
):
    def opened():
        page = open_script(f"pages/{name.replace('-', '_')}.py", rough(), (name, view))
        widgets = [
            *page.main.button,
            *page.main.text_input,
            *page.main.selectbox,
            *page.main.checkbox,
        ]
        lead = lead_of(page)
        return lead, re.findall(r"\d+", lead), [one.key for one in widgets]

    english = opened()
    # A page runs on a thread of its own, which `speaking` does not reach.
    monkeypatch.setattr(words, "_language", ContextVar("language", default=PSEUDO))
    other = opened()
    assert other[0] != english[0] and other[1:] == english[1:]
