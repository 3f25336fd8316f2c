import itertools
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

import ecc_sym as ecc
from ecc_sym.jobs import open_journal, run_tasks, tasks
from ecc_sym.limits import Budget


def numbered(count):
    return ((str(i), (i,)) for i in range(count))


def slow_when_even(i):
    time.sleep(0.01 * (i % 2 == 0))
    return i * i


@pytest.mark.parametrize("options", [{}, {"workers": 1}, {"workers": 3, "threads": True}])
def test_results_come_in_the_order_of_the_tasks(options):
    results = run_tasks(slow_when_even, numbered(12), Budget(), **options)
    assert list(results) == [(str(i), i * i) for i in range(12)]


def test_a_job_inside_a_task_stays_in_its_thread():
    def threads_used(_):
        inner = run_tasks(lambda _: threading.get_ident(), numbered(4), Budget(), **two_threads)
        return {thread for _, thread in inner} - {threading.get_ident()}

    two_threads = {"workers": 2, "threads": True}
    for options in ({"workers": 1}, two_threads):
        assert not any(
            used for _, used in run_tasks(threads_used, numbered(3), Budget(), **options)
        )
    assert threads_used(0)


def test_tasks_are_read_a_bounded_way_ahead():
    counter = itertools.count()
    endless = ((str(i), (i,)) for i in counter)
    with ThreadPoolExecutor(2) as executor:
        with closing(run_tasks(abs, endless, Budget(), executor=executor)) as results:
            assert len(list(itertools.islice(results, 50))) == 50
        assert next(counter) <= 60
        assert executor.submit(abs, -1).result() == 1  # the user's executor stays open


def test_a_timeout_cancels_what_waits():
    release, started = threading.Event(), []

    def stuck(i):
        started.append(i)
        release.wait(30)

    with ThreadPoolExecutor(1) as executor:
        with pytest.raises(ecc.SearchLimitError):
            list(run_tasks(stuck, numbered(9), Budget(0.2), executor=executor))
        release.set()
    assert len(started) <= 1


def test_an_error_keeps_the_results_before_it(tmp_path):
    with pytest.raises(ZeroDivisionError), open_journal(tmp_path / "job", {}) as journal:
        list(run_tasks(lambda i: 6 // (3 - i), numbered(5), Budget(), journal=journal))
    with open_journal(tmp_path / "job", {}) as journal:
        results = dict(run_tasks(lambda i: -i, numbered(5), Budget(), journal=journal))
    assert list(results.values()) == [2, 3, 6, -3, -4]


def test_a_worker_of_another_release_is_refused(monkeypatch):
    call = tasks._Call(abs, (1,))
    monkeypatch.setattr(ecc, "__version__", "0.0")
    with pytest.raises(ecc.CodeError, match="same release"):
        tasks.perform(call)


UNGUARDED = """
import os, sys, time, psutil
from ecc_sym.jobs import run_tasks
from ecc_sym.limits import Budget

print("started")
assert len(list(run_tasks(abs, ((str(i), (i,)) for i in range(99)), Budget(), workers=2))) == 99
assert not psutil.Process().children()

def work(i, home=os.getpid(), mark=sys.argv[1]):
    time.sleep(0.02)
    if os.getpid() != home and not os.path.exists(mark):
        open(mark, "w").close()
        os._exit(1)
    return i, os.getpid()

endless = ((str(i), (i,)) for i in range(10**9))
elsewhere = 0
for count, (_, (i, pid)) in enumerate(run_tasks(work, endless, Budget(200), workers=2)):
    assert i == count
    elsewhere += pid != os.getpid()
    if elsewhere == 20:
        break
print("finished")
"""


def test_processes_serve_an_unguarded_script_and_survive_a_crash(tmp_path):
    (tmp_path / "script.py").write_text(UNGUARDED)
    command = [sys.executable, tmp_path / "script.py", tmp_path / "crashed"]
    run = subprocess.run(command, capture_output=True, text=True, timeout=300)
    assert (run.stdout, run.stderr) == ("started\nfinished\n", "")
    assert (tmp_path / "crashed").exists()


ABANDONED = """
import signal, sys, threading, time, psutil
from loky.backend import resource_tracker
from ecc_sym.jobs import run_tasks
from ecc_sym.limits import Budget

def unregister(*resource, tell=resource_tracker.unregister):
    assert not threading.current_thread().daemon, "the exit could cut this thread short"
    tell(*resource)

resource_tracker.unregister = unregister
signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # as a script may, to be piped into `head`

class SlowToSend:
    def __reduce__(self):
        time.sleep(0.1)
        return bytes, ()

def abandon_a_job():
    load = SlowToSend() if sys.argv[1] == "slow" else bytes(1 << 20)
    endless = ((str(i), (load,)) for i in range(10**9))
    job = run_tasks(lambda _: time.sleep(0.1), endless, Budget(200), workers=2, long=True)
    next(job)
    job.close()
    assert threading.enumerate() == [threading.main_thread()], threading.enumerate()
    return psutil.Process().num_fds()

assert abandon_a_job() == abandon_a_job()
"""


@pytest.mark.skipif(sys.platform == "win32", reason="counts POSIX pipes")
@pytest.mark.parametrize("load", ["slow", "larger than a pipe"])
def test_an_abandoned_job_leaves_no_thread_pipe_or_semaphore(load):
    command = [sys.executable, "-c", ABANDONED, load]
    run = subprocess.run(command, capture_output=True, text=True, timeout=300)
    assert (run.returncode, run.stderr) == (0, "")
