"""Engine results that all visitors share, each under a digest of the keys that it depends on."""

from collections.abc import Callable, Hashable
from contextlib import suppress
from functools import partial
from typing import Any, TypeVar, cast

from mgcore.errors import InputError
from mgcore.memo import Memo
from mgcore.model.outcome import Outcome
from mgcore.project import Project
from mgcore.project.work import Work
from mgcore.sizing.search import current_outcome
from mgcore.studies import estimates
from mgcore.studies.estimates import Cost

Result = TypeVar("Result")

_outcomes: Memo[Any] = Memo(1000)
_results: Memo[Any] = Memo(200)


class WaitingError(InputError):
    """A result that is too heavy to work out at once. `open_page` offers it its turn."""

    def __init__(self, memo: Memo[Any], key: Hashable, work: Callable[[], Any], cost: Cost) -> None:
        super().__init__("job.heavy", "With these settings, finding the design is heavy work.")
        self.memo, self.key, self.work, self.cost = memo, key, work, cost


def cached(
    function: Callable[..., Result],
    project: Project,
    *args: Hashable,
    cost: Callable[[Project], Cost] | None = None,
    needs: Work = Work.RESULTS,
) -> Result:
    """`function(project, *args)`, for a module-level engine function. Do not change its result.

    Give its `cost` if it can take seconds.
    """
    key = (function.__module__, function.__qualname__, project.digest(needs), repr(args))
    work = partial(function, project, *args)
    return cast(Result, _kept(_results, key, work, cost and partial(cost, project)))


def outcome_of(project: Project) -> Outcome:
    """Of the user's own design if there is one, or else of the best. May raise `WaitingError`."""
    work, cost = partial(current_outcome, project), partial(estimates.outcome, project)
    return cast(Outcome, _kept(_outcomes, project.digest(Work.OUTCOME), work, cost))


def quick_outcome(project: Project) -> Outcome | None:
    """None if it must wait its turn. A project whose inputs cannot be used is refused even then."""
    with suppress(WaitingError):
        return outcome_of(project)
    return None


def _kept(
    memo: Memo[Any], key: Hashable, work: Callable[[], Any], cost: Callable[[], Cost] | None
) -> Any:
    def compute() -> Any:
        if cost and not (estimate := cost()).is_quick:
            raise WaitingError(memo, key, work, estimate)
        return work()

    return memo.get(key, compute)
