"""The figures in a notice, without the phrases that hold its dates, counts and zones."""

from contextlib import contextmanager

from mgcore.words import Notice, Text
from tests import words


def figures(value):
    """A phrase gives its one value, or a tuple of several, or else its English."""
    if isinstance(value, Notice | Text):
        found = tuple(map(figures, value.values.values()))
        return found[0] if len(found) == 1 else found or str(value)
    return list(map(figures, value)) if isinstance(value, list) else value


def told(notices, code, /, **values):
    """How many of the notices have this code and these figures."""
    return sum(
        notice.code == code and {name: figures(notice.values[name]) for name in values} == values
        for notice in notices
    )


@contextmanager
def refused(code, /, **values):
    with words.refused(code) as caught:
        yield caught
    assert {name: figures(caught.value.values[name]) for name in values} == values
