"""Coarse work on joblib threads. The kernel releases the GIL, so threads use every core."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

from mgcore.errors import InputError

Item = TypeVar("Item")
Result = TypeVar("Result")

Progress = Callable[[int, int], None]
"""Told (done, total), always on the caller's thread."""


def thread_count(jobs: int | None) -> int:
    """The threads to use: `jobs`, or one for each core when it is None or -1."""
    if jobs is None or jobs == -1:
        import joblib

        return int(joblib.cpu_count())
    if jobs < 1:
        raise InputError(
            "jobs.too_few",
            "{key} is {value}. Give 1 or more, or leave it out to use every core.",
            key="jobs",
            value=jobs,
        )
    return jobs


def each(
    work: Callable[[Item], Result], items: Sequence[Item], jobs: int | None = None
) -> Iterator[Result]:
    """Yield `work(item)` in order, as each is ready. Starting threads costs about 10 ms."""
    threads = min(thread_count(jobs), len(items))
    if threads <= 1:
        yield from map(work, items)
        return
    from joblib import Parallel, delayed

    pool = Parallel(n_jobs=threads, backend="threading", return_as="generator", batch_size=1)
    yield from pool(delayed(work)(item) for item in items)


def run_all(
    work: Callable[[Item], Result],
    items: Sequence[Item],
    jobs: int | None = None,
    progress: Progress | None = None,
) -> list[Result]:
    """`work(item)` for every item, side by side, in order."""
    results = []
    for result in each(work, items, jobs):
        results.append(result)
        if progress:
            progress(len(results), len(items))
    return results
