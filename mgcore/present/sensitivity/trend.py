"""Which way a series goes. A sentence has a template for each kind of trend."""

import math
from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple


class Trend(NamedTuple):
    """`first` and `last` are as they are shown. Where it wanders, they are the least and most."""

    kind: Literal["rises", "falls", "stays", "wanders", "undefined"]
    first: str = ""
    last: str = ""


def trend_of(values: Sequence[float], shown: Callable[[float], str]) -> Trend:
    known = [value for value in values if math.isfinite(value)]
    if not known:
        return Trend("undefined")
    first, last, low, high = known[0], known[-1], min(known), max(known)
    if shown(low) == shown(high):
        return Trend("stays", shown(low), shown(low))
    if abs(last - first) < (high - low) / 2:  # the ends would not tell the story
        return Trend("wanders", shown(low), shown(high))
    return Trend("rises" if last > first else "falls", shown(first), shown(last))
