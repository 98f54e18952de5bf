"""Where sites are sized: threads, local processes or a Dask cluster, all behind joblib."""

import warnings
from collections.abc import Generator, Iterable, Iterator
from concurrent.futures import BrokenExecutor, CancelledError
from contextlib import contextmanager
from dataclasses import dataclass
from multiprocessing import TimeoutError as StalledError
from typing import Any

from mgcore.errors import InputError
from mgcore.parallel import thread_count
from mgcore.studies.portfolio.site import size_task, version
from mgcore.words import Notice, Text

FEW_SITES = 60
"""Up to this many, threads finish before processes would have paid for starting."""
IDLE_S = 5
"""After this, a local process with no work ends, also when its parent was killed."""
CONNECT_S = 15
WORKERS_S = 30
STALL_S = 600
LEAST_CLUSTER_THREADS = 4


@dataclass(frozen=True)
class Workers:
    jobs: int | None = None
    scheduler: str | None = None
    processes: bool = True
    """A server goes without: its visitors would share one pool, which any of them could abort."""

    def size(
        self, tasks: Iterable[tuple[int, bytes]], count: int
    ) -> Generator[tuple[int, dict[str, Any] | Notice], None, None]:
        """Each site's cells as soon as they are ready. Only a few tasks are held at a time."""
        from joblib import Parallel, delayed, parallel_config

        with self._backend(count) as settings:
            with parallel_config(**settings):
                pool = Parallel(
                    return_as="generator_unordered",
                    batch_size=1,
                    pre_dispatch="3 * n_jobs",
                    max_nbytes=None,
                    timeout=STALL_S if self.scheduler else None,
                )
            answers = pool(delayed(size_task)(*task) for task in tasks)
            try:
                for answer in answers:  # noqa: UP028  `yield from` would close it noisily
                    yield answer
            except (BrokenExecutor, CancelledError, StalledError, OSError) as error:
                raise InputError(
                    "workers.stopped",
                    "The {workers} stopped answering ({reason}). Run it again to go on from here.",
                    workers=Text("cluster") if self.scheduler else Text("worker processes"),
                    reason=type(error).__name__,
                ) from None
            finally:
                with warnings.catch_warnings():
                    warnings.filterwarnings("ignore", module="joblib")  # about cancelled tasks
                    answers.close()

    @contextmanager
    def _backend(self, count: int) -> Iterator[dict[str, Any]]:
        if self.scheduler:
            with _connected(self.scheduler) as client:
                yield {"backend": _dask_backend(client), "n_jobs": -1}
        elif count <= FEW_SITES or not self.processes:
            yield {"backend": "threading", "n_jobs": min(thread_count(self.jobs), count)}
        else:
            # Half of a sizing is Python, which threads cannot run side by side.
            workers = min(thread_count(self.jobs), count // (FEW_SITES // 4))
            loky = {"idle_worker_timeout": IDLE_S, "initializer": _keep_freed_memory}
            yield {"backend": "loky", "n_jobs": workers, **loky}


def _keep_freed_memory() -> None:
    """Once it has freed one large block, glibc stops returning each site's arrays to the system."""
    bytes(16_000_000)


def _dask_backend(client: Any) -> Any:
    """Told of a single thread, as when a cluster is still starting, joblib would work here."""
    from joblib import parallel_config

    with parallel_config(backend="dask", client=client) as settings:
        backend = settings["backend"]
    threads = max(backend.effective_n_jobs(-1), LEAST_CLUSTER_THREADS)
    backend.effective_n_jobs = lambda _: threads
    return backend


@contextmanager
def _connected(address: str) -> Iterator[Any]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            "workers.no_dask",
            'A scheduler needs Dask. In the mgcore folder, run: pip install ".[cluster]"',
        ) from None
    try:
        client: Any = Client(address, timeout=CONNECT_S, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError, RuntimeError):
        raise InputError(
            "workers.no_scheduler",
            "No Dask scheduler answers at {address}. Give the address that `dask scheduler` "
            "prints, which starts with tcp://.",
            address=address,
        ) from None
    with client:
        try:
            client.wait_for_workers(1, timeout=WORKERS_S)
        except TimeoutError:
            raise InputError(
                "workers.none",
                "The scheduler at {address} has no workers. Start some with: dask worker {address}",
                address=address,
            ) from None
        for worker, found in client.run(version, on_error="return").items():
            is_dead = isinstance(found, OSError)  # the scheduler drops it
            if found != version() and not is_dead:
                has = f"mgcore {found}" if isinstance(found, str) else Text("no mgcore")
                raise InputError(
                    "workers.other_version",
                    "The worker {worker} has {found}. Install mgcore {version} there.",
                    worker=worker,
                    found=has,
                    version=version(),
                )
        yield client
