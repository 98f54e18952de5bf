"""A real Dask scheduler and real worker processes, on loopback."""

import socket
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

import mgcore
from mgcore.studies.portfolio import site, workers
from tests.studies.portfolio.tables import write_sites
from tests.words import refused

distributed = pytest.importorskip("distributed")


class Cluster:
    def __init__(self, folder):
        self.folder, self.processes = folder, []

    def start(self, *arguments):
        command = [sys.executable, Path(__file__).with_name("node.py"), *arguments]
        process = subprocess.Popen(command, cwd=self.folder, stdout=subprocess.PIPE, text=True)
        self.processes.append(process)
        return process

    @staticmethod
    def address(process):
        address = process.stdout.readline().strip()
        assert address.startswith("tcp://127.0.0.1:")
        return address


@pytest.fixture
def cluster(tmp_path_factory):
    """It works in a folder of its own, where no table or data file is."""
    nodes = Cluster(tmp_path_factory.mktemp("cluster"))
    yield nodes
    for process in nodes.processes:
        process.kill()
        process.communicate()


def test_a_cluster_that_loses_a_worker_gives_the_same_table(cluster, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)  # so the files' paths are relative, and mean nothing to a worker
    sites = write_sites(Path(), 14, files=2)
    with sites.open("a", encoding="utf-8") as table:
        table.write("\nTypo,lots")
    local = mgcore.portfolio(sites)
    assert local.error.astype(bool).sum() == 1
    monkeypatch.setattr(site, "size", None)  # from now on, this process can size nothing

    scheduler = cluster.address(cluster.start())
    started = [cluster.start(scheduler), cluster.start(scheduler)]
    nodes = {cluster.address(process): process for process in started}
    killed = []
    with distributed.Client(scheduler, set_as_default=False) as watcher:

        def kill_a_busy_worker(done, total):
            if done >= 3 and not killed:
                assert done < total
                busy = [address for address, tasks in watcher.processing().items() if tasks]
                assert busy, "the run was over before a worker could be killed"
                nodes[busy[0]].kill()
                killed.append(busy[0])

        remote = mgcore.portfolio(sites, scheduler=scheduler, progress=kill_a_busy_worker)
        assert list(watcher.nthreads()) == list(nodes.keys() - set(killed)) and len(killed) == 1
    pd.testing.assert_frame_equal(remote, local, check_exact=True)

    # The one thread that is left still does the work, and not this process.
    last = mgcore.portfolio(pd.read_csv(sites)[3:4], scheduler=scheduler)
    assert last.lcoe[0] == local.lcoe[3]

    monkeypatch.setattr(workers, "version", lambda: "here" if Path("sites.csv").exists() else "0.0")
    (left,) = nodes.keys() - set(killed)
    with refused("workers.other_version", worker=left, found="mgcore 0.0"):
        mgcore.portfolio(sites, scheduler=scheduler)


def test_a_scheduler_with_no_workers(cluster, tmp_path, monkeypatch):
    scheduler = cluster.address(cluster.start())
    monkeypatch.setattr(workers, "WORKERS_S", 0.2)
    with refused("workers.none", address=scheduler):
        mgcore.portfolio(write_sites(tmp_path, 1), scheduler=scheduler)


def test_no_scheduler(tmp_path, monkeypatch):
    monkeypatch.setattr(workers, "CONNECT_S", 0.2)
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))  # held, but not listening
        address = f"tcp://127.0.0.1:{ours.getsockname()[1]}"
        with refused("workers.no_scheduler", address=address):
            mgcore.portfolio(write_sites(tmp_path, 1), scheduler=address)


def test_without_dask(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with refused("workers.no_dask"):
        mgcore.portfolio(write_sites(tmp_path, 1), scheduler="never used")
