import pytest
from hypothesis import given
from hypothesis import strategies as st

from mgcore.project.numbers import decimal_marks, number_in
from tests.words import refused


@given(st.integers(0, 10**10), st.sampled_from([",.", ".,", " ,", "'."]), st.booleans())
def test_a_number_is_read_in_any_convention(cents, marks, grouped):
    text = format(cents / 100, ",.2f" if grouped else ".2f").translate(str.maketrans(",.", marks))
    assert number_in("key", text, decimal_marks([text])) == cents / 100


@pytest.mark.parametrize(
    ("text", "marks", "number"),
    [
        ("1,500", ",", 1.5),
        ("1,500", ".", 1500),
        ("1.500", "", 1.5),
        ("0,125", "", 0.125),
        ("1 250,500", "", 1250.5),
        ("12,50,000", "", 1_250_000),
        ("'−2,5e-1", "", -0.25),
        ("5 kW", "", None),
        ("(5)", "", None),
        ("5-", "", None),
    ],
)
def test_what_a_cell_means(text, marks, number):
    assert number_in("key", text, set(marks)) == number


@pytest.mark.parametrize(("text", "marks"), [("1,500", ""), ("1.500", ","), ("1.500", ".,")])
def test_a_mark_that_nothing_settles_is_never_guessed(text, marks):
    with refused("number.either_mark", key="key", cell=text, whole="1500"):
        number_in("key", text, set(marks))
