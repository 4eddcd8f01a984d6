import os

import psutil
import pytest

from octs.gui.jobs import Job
from tests.gui import chores
from tests.gui.conftest import PATIENCE_MS


@pytest.fixture
def job(qapp):
    job = Job(patience=60)
    yield job
    job.close()


def outcome(qtbot, job, signal, function, *args):
    with qtbot.waitSignal(signal, timeout=PATIENCE_MS) as caught:
        job.start(function, *args)
    return caught.args[0]


def gone(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_progress_and_intermediate_results_come_before_the_answer(qtbot, job):
    seen, progress = [], []
    job.yielded.connect(seen.append)
    job.progressed.connect(lambda *step: progress.append(step))
    word, table = outcome(qtbot, job, job.finished, chores.count, 3)
    assert (word, list(table)) == ("done", [2, 1])
    assert seen == [{"number": 1}, {"number": 2}, {"number": 3}]
    assert progress[-1] == ("Counting", 3, 3)
    assert not job.running


def test_errors_and_crashes_become_messages_and_the_job_goes_on(qtbot, job):
    assert outcome(qtbot, job, job.failed, chores.refuse).faults[0].key == ("bodies", "buoy")
    assert "ZeroDivisionError" in str(outcome(qtbot, job, job.failed, chores.divide))
    first = job.pid
    assert "exit code 7" in str(outcome(qtbot, job, job.failed, chores.crash))
    assert outcome(qtbot, job, job.finished, os.getpid) not in (first, os.getpid())


def test_a_new_call_supersedes_the_old_one_in_the_same_process(qtbot, job):
    outcome(qtbot, job, job.progressed, chores.dawdle)
    first = job.pid
    with qtbot.assertNotEmitted(job.cancelled):
        job.start(chores.refuse)
        assert outcome(qtbot, job, job.finished, os.getpid) == first


def test_a_call_that_will_not_stop_is_killed_with_its_children(qtbot):
    job = Job(patience=0.05)
    child = outcome(qtbot, job, job.yielded, chores.hang_with_a_child)
    worker = job.pid
    with qtbot.waitSignal(job.cancelled, timeout=PATIENCE_MS):
        job.cancel()
    qtbot.waitUntil(lambda: gone(worker) and gone(child), timeout=PATIENCE_MS)
