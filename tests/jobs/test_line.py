"""The line of heavy jobs, with a real worker process."""

import os
import subprocess
import sys
import time
from contextlib import suppress
from types import SimpleNamespace

import psutil
import pytest

from mgcore.errors import InputError
from mgcore.jobs import line
from mgcore.jobs.line import Line
from mgcore.words import say, speaking
from tests.words import PSEUDO, refused


@pytest.fixture(autouse=True)
def brisk(monkeypatch):
    for name, value in {"WATCH_S": 0.02, "GRACE_S": 0.1, "IDLE_S": 1, "NICENESS": 1}.items():
        monkeypatch.setattr(line, name, value)


def until(condition):
    deadline = time.monotonic() + 90
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def result(job):
    until(job.ended.is_set)
    return job.result()


def endless(jobs, **options):
    """A running job, and its process."""

    def work(progress):
        progress(os.getpid(), 0)
        time.sleep(600)

    job = jobs.submit(work, 600, **options)
    until(lambda: job.progress)
    return job, psutil.Process(job.progress[0])


def test_jobs_take_turns_and_a_cancel_kills():
    jobs = Line(600)
    first, process = endless(jobs)
    second, third = (jobs.submit(lambda _, n=n: n, 1) for n in (2, 3))
    assert jobs.ahead_of(third) == [first, second] and second.started is None
    assert process.pid != os.getpid() and process.nice() != psutil.Process().nice()
    second.cancelled = True
    until(second.ended.is_set)
    assert process.is_running() and third.started is None
    first.cancelled = True
    assert result(third) == 3 and second.started is None and not process.is_running()


def test_a_job_stops_when_its_visitor_leaves():
    here = [True]
    job, process = endless(Line(600), is_wanted=lambda: bool(here))
    here.clear()
    until(job.ended.is_set)
    assert job.cancelled and not process.is_running()


def test_a_job_that_overruns_is_stopped():
    with refused("job.overran"):
        result(Line(0.2).submit(lambda _: time.sleep(600), 1))


def test_whatever_goes_wrong_the_next_job_runs():
    def bad_input(_):
        raise InputError("file.empty", "{file} is empty.", file="a.csv")

    jobs = Line(600)
    with refused("file.empty", file="a.csv"):
        result(jobs.submit(bad_input, 1))
    with pytest.raises(RuntimeError, match="ZeroDivisionError"):
        result(jobs.submit(lambda _: 1 / 0, 1))
    with refused("job.died"):
        result(jobs.submit(lambda _: os._exit(1), 1))
    assert result(jobs.submit(lambda _: print("noise", flush=True) or 7, 1)) == 7


def test_a_job_speaks_as_its_visitor_and_an_idle_worker_ends():
    with speaking(PSEUDO):
        job = Line(600).submit(lambda _: (say("a"), os.getpid()), 1)
    said, pid = result(job)
    assert said == "à"
    until(lambda: not psutil.pid_exists(pid))


def test_the_worker_ends_with_a_killed_server():
    script = (
        "import os, time; from mgcore.jobs import line; line.NICENESS = 0\n"
        "job = line.Line(600).submit(lambda tell: (tell(os.getpid(), 0), time.sleep(600)), 1)\n"
        "while not job.progress: time.sleep(0.02)\n"
        "print(job.progress[0], flush=True); time.sleep(600)"
    )
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE) as server:
        worker = psutil.Process(int(server.stdout.readline()))
        server.kill()

    def has_ended():
        with suppress(psutil.NoSuchProcess):
            return worker.status() == psutil.STATUS_ZOMBIE
        return True

    until(has_ended)


def test_a_job_that_starts_while_the_clock_is_read_has_spent_no_time(monkeypatch):
    job = line.Job(10, b"", lambda: True)

    def clock():
        job.started = 100.5
        return 100.0

    monkeypatch.setattr(line, "time", SimpleNamespace(monotonic=clock))
    assert job.spent_s == 0
    job.started = 97.0
    assert job.spent_s == 3
