"""A Dask scheduler, or with its address a worker, on loopback alone. Prints its own address."""

import asyncio
import sys

LOOPBACK = "127.0.0.1"


def only_loopback(event, arguments):
    """Left to its defaults, Dask listens everywhere and finds its own address by a public one."""
    if event in ("socket.connect", "socket.bind") and isinstance(arguments[1], tuple):
        assert arguments[1][0] == LOOPBACK, arguments[1]


async def serve(scheduler=None):
    from distributed import Scheduler, Worker

    place = {"host": LOOPBACK, "port": 0, "local_directory": "."}
    place |= {"dashboard": False, "dashboard_address": f"{LOOPBACK}:0"}  # its health check stays
    node = Worker(scheduler, nthreads=1, **place) if scheduler else Scheduler(**place)
    async with node:
        print(node.address, flush=True)
        await node.finished()


if __name__ == "__main__":
    sys.addaudithook(only_loopback)
    asyncio.run(serve(*sys.argv[1:]))
