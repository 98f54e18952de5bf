"""Where sites are sized: threads, local processes or a Dask cluster, all behind joblib."""

from collections.abc import Generator, Iterable, Iterator
from concurrent.futures import BrokenExecutor, CancelledError
from contextlib import contextmanager
from multiprocessing import TimeoutError as StalledError
from typing import Any

from mgcore.errors import InputError
from mgcore.parallel import thread_count
from mgcore.studies.portfolio.site import size_parcel, version

FEW_SITES = 60
"""Up to this many, threads finish before processes would have paid for starting."""
IDLE_S = 5
"""After this, a local process with no work ends, also when its parent was killed."""
CONNECT_S = 15
STALL_S = 600


def sized(
    parcels: Iterable[tuple[int, bytes]], count: int, jobs: int | None, scheduler: str | None
) -> Generator[tuple[int, dict[str, Any]], None, None]:
    """Each site's cells as soon as they are ready. Only a few parcels are held at a time."""
    from joblib import Parallel, delayed, parallel_config

    with _backend(count, jobs, scheduler) as settings:
        with parallel_config(**settings):
            pool = Parallel(
                return_as="generator_unordered",
                batch_size=1,
                pre_dispatch="3 * n_jobs",
                max_nbytes=None,
                timeout=STALL_S if scheduler else None,
            )
        try:
            yield from pool(delayed(size_parcel)(*parcel) for parcel in parcels)
        except (BrokenExecutor, CancelledError, StalledError, OSError) as error:
            raise InputError(
                f"The {'cluster' if scheduler else 'worker processes'} stopped answering "
                f"({type(error).__name__}). Run it again to go on from here."
            ) from None


@contextmanager
def _backend(count: int, jobs: int | None, scheduler: str | None) -> Iterator[dict[str, Any]]:
    if scheduler:
        with _connected(scheduler) as client:
            yield {"backend": "dask", "client": client, "n_jobs": -1}
    elif count <= FEW_SITES:
        yield {"backend": "threading", "n_jobs": min(thread_count(jobs), count)}
    else:
        # Half of a sizing is Python, which threads cannot run side by side.
        workers = min(thread_count(jobs), count // (FEW_SITES // 4))
        yield {"backend": "loky", "n_jobs": workers, "idle_worker_timeout": IDLE_S}


@contextmanager
def _connected(address: str) -> Iterator[Any]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            'A scheduler needs Dask. Install it with: pip install "mgcore[cluster]"'
        ) from None
    try:
        client: Any = Client(address, timeout=CONNECT_S, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError, RuntimeError):
        raise InputError(
            f"No Dask scheduler answers at {address}. Give the address that `dask scheduler` "
            "prints, which starts with tcp://."
        ) from None
    with client:
        try:
            client.wait_for_workers(1, timeout=CONNECT_S)
        except TimeoutError:
            raise InputError(
                f"The scheduler at {address} has no workers. Start some with: dask worker {address}"
            ) from None
        for worker, found in client.run(version, on_error="return").items():
            if found != version() and not isinstance(
                found, OSError
            ):  # the scheduler drops the dead
                has = f"mgcore {found}" if isinstance(found, str) else "no mgcore"
                raise InputError(
                    f"The worker {worker} has {has}. Install mgcore {version()} there."
                )
        yield client
