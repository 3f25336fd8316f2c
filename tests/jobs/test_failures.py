"""Real processes that are killed: a worker of a Dask cluster on loopback, or the job itself."""

import functools
import json
import os
import random
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

import ecc_sym as ecc
import long_jobs
from ecc_sym.cli import main
from ecc_sym.jobs import tasks
from ecc_sym.limits import Budget

slow = pytest.mark.slow
LOOPBACK = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "silence_logs": 50}
LOOPBACK["scheduler_kwargs"] = {"dashboard": False}
NAMES = ["classify", *(pytest.param(name, marks=slow) for name in list(long_jobs.JOBS)[1:])]


@functools.cache
def in_one_process(name):
    return long_jobs.JOBS[name](workers=1)


class Cluster:
    """A scheduler in this process, and workers that no nanny brings back."""

    def __init__(self, client, folder):
        self.client, self.folder, self.workers = client, folder, []

    def fill(self):
        self.workers = [worker for worker in self.workers if worker.poll() is None]
        command = [
            sys.executable,
            "-m",
            "distributed.cli.dask_worker",
            self.client.scheduler.address,
        ]
        command += ["--host", "127.0.0.1", "--dashboard-address", "127.0.0.1:0", "--no-dashboard"]
        command += ["--nthreads", "1", "--no-nanny", "--local-directory", self.folder]
        while len(self.workers) < 2:
            self.workers.append(subprocess.Popen(command, stderr=subprocess.DEVNULL))
        self.client.wait_for_workers(2, timeout=200)


@pytest.fixture(scope="module")
def shared_cluster(tmp_path_factory):
    distributed = pytest.importorskip("distributed")
    with (
        distributed.LocalCluster(n_workers=0, **LOOPBACK) as scheduler,
        distributed.Client(scheduler, set_as_default=False) as client,
    ):
        started = Cluster(client, tmp_path_factory.mktemp("dask"))
        try:
            yield started
        finally:
            for worker in started.workers:
                worker.kill()
                worker.wait()


@pytest.fixture
def cluster(shared_cluster):
    """With two workers, whichever tests came before."""
    shared_cluster.fill()
    return shared_cluster


def test_the_command_runs_on_a_cluster(cluster, capsys):
    scheduler = cluster.client.cluster.scheduler
    before = scheduler.n_tasks
    assert main(["classify", "6", "3", "2", "--json", "--scheduler", scheduler.address]) == 0
    assert json.loads(capsys.readouterr().out)["classes"] == 22 and scheduler.n_tasks > before


@pytest.mark.parametrize("name", NAMES)
def test_a_cluster_gives_the_same_answer_even_if_a_worker_is_killed(cluster, monkeypatch, name):
    sent, halfway, submit = 0, None, tasks._submit

    def counted(flight, place):
        nonlocal sent
        submit(flight, place)
        sent += 1
        if sent == halfway:
            cluster.workers[0].kill()

    expected = in_one_process(name)
    monkeypatch.setattr(tasks, "_submit", counted)
    assert long_jobs.JOBS[name](executor=cluster.client, timeout=300) == expected
    assert sent >= 4
    sent, halfway = 0, sent // 2
    assert long_jobs.JOBS[name](executor=cluster.client, timeout=300) == expected
    assert cluster.workers[0].wait(30) != 0 and len(cluster.client.nthreads()) == 1


def test_a_timeout_leaves_the_cluster_usable(cluster):
    with pytest.raises(ecc.SearchLimitError, match="did not finish"):
        ecc.classify(34, 17, 2, self_dual=True, executor=cluster.client, timeout=0.5)
    assert len(ecc.classify(5, 2, 2, executor=cluster.client, timeout=300)) == 10


@slow
def test_a_task_that_dask_gives_up_on_is_our_own_error(cluster, monkeypatch):
    monkeypatch.setattr(cluster.client.cluster.scheduler, "allowed_failures", 0)
    with pytest.raises(ecc.SearchLimitError, match="lost its workers"):
        list(tasks.run_tasks(os._exit, [("fatal", (1,))], Budget(100), executor=cluster.client))


@slow
def test_losing_the_scheduler_is_an_error(monkeypatch):
    distributed = pytest.importorskip("distributed")
    with (
        distributed.LocalCluster(n_workers=0, **LOOPBACK) as scheduler,
        distributed.Client(scheduler.scheduler_address, timeout=2, set_as_default=False) as client,
    ):
        submit = tasks._submit
        monkeypatch.setattr(tasks, "_submit", lambda *given: (submit(*given), scheduler.close()))
        with pytest.raises(ecc.SearchLimitError, match="lost its workers"):
            ecc.classify(6, 3, 2, executor=client, timeout=100)


REPORTING = """
import os, sys, long_jobs
from ecc_sym.jobs import Journal

store = Journal.__setitem__
def reported(*arguments):
    store(*arguments)
    print(flush=True)
Journal.__setitem__ = reported
long_jobs.JOBS[sys.argv[1]](checkpoint=sys.argv[2], workers=2)
print(flush=True, end=3 * os.linesep)
sys.stdin.read()
"""


@pytest.mark.parametrize("name", NAMES)
def test_a_killed_job_resumes_to_the_same_answer(tmp_path, name):
    rng, path = random.Random(name), tmp_path / "job"
    folder = Path(long_jobs.__file__).parent
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    for _ in range(2):
        command = [sys.executable, "-c", REPORTING, name, path]
        with subprocess.Popen(command, cwd=folder, **pipes) as job:
            try:
                for _ in range(rng.randint(1, 3)):
                    assert job.stdout.readline().isspace()
                time.sleep(rng.uniform(0.2, 0.3))
                children = psutil.Process(job.pid).children()
            finally:
                job.kill()
        for child in psutil.wait_procs(children, timeout=30)[1]:
            assert child.status() == psutil.STATUS_ZOMBIE
    assert long_jobs.JOBS[name](checkpoint=path, workers=1) == in_one_process(name)
