"""The driver, the scheduler and the pool together, on real processes."""

import asyncio
import os
import signal
import sys

import numpy as np
import psutil
import pytest

from tests.workers import tasks
from windfit.errors import DeadlineError, InvalidInputError, TaskFailedError
from windfit.workers.driver import Driver
from windfit.workers.plan import Announcement, finishing, gather, run, task
from windfit.workers.pool import Pool, WorkerOptions
from windfit.workers.scheduler import MOST_ATTEMPTS, Scheduler

pytestmark = pytest.mark.anyio
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")

PATIENCE = 30
MOST_BYTES = 600 * 2**20


@pytest.fixture(scope="module")
def anyio_backend():
    return "asyncio", {"use_uvloop": True}


@pytest.fixture(scope="module")
async def scheduler():
    warm_ups = ("tests.workers.tasks:blas_threads",) if sys.platform == "linux" else ()
    pool = Pool(2, WorkerOptions(warm_ups, MOST_BYTES, "fork"))
    await pool.start()
    yield Scheduler(pool)
    await pool.close()


async def reply(scheduler, plan, timeout=PATIENCE):
    with Driver(scheduler, timeout) as driver:
        return await driver.reply(plan)


async def until(condition):
    async with asyncio.timeout(PATIENCE):
        while not condition():
            await asyncio.sleep(0.01)


def pids_in(path):
    return [int(line) for line in path.read_text().split()] if path.exists() else []


async def test_outcomes_keep_their_order_and_a_failure_costs_no_other(scheduler):
    work = [task(tasks.square, 2), run(task(tasks.refuse)), run(task(tasks.square, 3))]
    first, refusal, last = await reply(scheduler, gather(work))
    assert (first, last) == (4, 9)
    assert isinstance(refusal, InvalidInputError)
    assert (refusal.code, refusal.field) == ("refused", "data")


@pytest.mark.parametrize("size", [0, 10, 9_000, 2_000_000])
async def test_arrays_of_any_size_and_layout_travel_intact(scheduler, size):
    array = np.random.default_rng(1).random((size, 2))
    views = [array, array.T, array[:, 0]]
    outcomes = await reply(scheduler, gather([task(tasks.square, view) for view in views]))
    for view, outcome in zip(views, outcomes, strict=True):
        np.testing.assert_array_equal(outcome, view * view)


@linux_only
async def test_a_worker_has_one_thread(scheduler):
    assert await reply(scheduler, run(task(tasks.blas_threads))) == 1


@pytest.mark.parametrize("fault", [tasks.divide_by_zero, tasks.unpicklable])
async def test_a_fault_is_an_error_and_spares_the_worker(scheduler, fault):
    restarts = scheduler.executor.restarts
    (outcome,) = await reply(scheduler, gather([task(fault)]))
    assert outcome.code == "internal_error"
    assert scheduler.executor.restarts == restarts


async def test_a_worker_killed_while_busy_loses_nothing(scheduler, tmp_path):
    assert await reply(scheduler, run(task(tasks.die_once, tmp_path))) == "survived"


async def test_a_worker_killed_while_replying_loses_nothing(scheduler, tmp_path):
    outcome = await reply(scheduler, run(task(tasks.die_once_while_replying, tmp_path)))
    assert (tmp_path / "died").exists()
    np.testing.assert_array_equal(outcome, np.arange(500_000.0))


@pytest.mark.parametrize("victim", [os.getpid, os.getppid], ids=["worker", "fork_server"])
async def test_a_process_killed_while_idle_loses_nothing(scheduler, victim):
    os.kill(await reply(scheduler, run(task(victim))), signal.SIGKILL)
    squares = await reply(scheduler, gather([task(tasks.square, n) for n in range(20)]))
    assert squares == [n * n for n in range(20)]


async def test_a_task_that_keeps_killing_its_worker_fails_alone(scheduler):
    work = [task(tasks.square, 2), task(tasks.die), task(tasks.square, 3)]
    before, failure, after = await reply(scheduler, gather(work))
    assert (before, after) == (4, 9)
    assert isinstance(failure, TaskFailedError)
    assert failure.code == "worker_died"
    assert f"{MOST_ATTEMPTS} tries" in failure.detail


@pytest.mark.parametrize("fault", [tasks.fill_memory, tasks.ask_rust_for_too_much])
async def test_running_out_of_memory_is_tried_once_and_costs_no_other(scheduler, tmp_path, fault):
    work = [task(fault, tmp_path), task(tasks.square, 3)]
    failure, other = await reply(scheduler, gather(work))
    assert (failure.code, other) == ("out_of_memory", 9)
    assert len(pids_in(tmp_path / "tries")) == 1


async def test_the_deadline_keeps_what_finished_and_stops_the_rest(scheduler, tmp_path):
    def plan():
        early = yield from run(task(tasks.square, 2))
        running = yield from gather([task(tasks.spin, tmp_path)] * 3)
        late = yield from gather([task(tasks.square, 3)])
        return early, running + late

    with Driver(scheduler, PATIENCE) as driver:
        replying = asyncio.create_task(driver.reply(plan()))
        await until(lambda: len(pids_in(tmp_path / "spinning")) == 2)
        driver.set_timeout(0.001)
        early, rest = await replying
    assert early == 4
    assert [type(each) for each in rest] == [DeadlineError] * 4
    assert driver.observer.done == driver.observer.total == 5
    await until(lambda: not any(map(psutil.pid_exists, pids_in(tmp_path / "spinning"))))


async def test_a_finishing_task_runs_after_the_deadline_but_not_for_long(scheduler, tmp_path):
    def plan():
        late = yield from gather([task(tasks.square, 2)])
        short = yield from gather([finishing(task(tasks.square, 3))])
        long = yield from gather([finishing(task(tasks.wait_for_file, tmp_path, "long"))])
        return late + short + long

    late, short, long = await reply(scheduler, plan(), timeout=1e-9)
    assert (type(late), short, type(long)) == (DeadlineError, 9, DeadlineError)


async def test_cancelling_kills_the_work(scheduler, tmp_path):
    nested = gather([run(task(tasks.spin, tmp_path)) for _ in range(9)])
    replying = asyncio.create_task(reply(scheduler, nested))
    await until(lambda: len(pids_in(tmp_path / "spinning")) >= 2)
    replying.cancel()
    await until(lambda: not any(map(psutil.pid_exists, pids_in(tmp_path / "spinning"))))
    assert (scheduler.busy, scheduler.queued) == (0, 0)


async def test_short_work_passes_long_tasks_that_fill_the_pool_and_the_spare(scheduler, tmp_path):
    names = [f"long-{number}" for number in range(5)]
    long = [
        asyncio.create_task(reply(scheduler, run(task(tasks.wait_for_file, tmp_path, name))))
        for name in names
    ]
    await until(lambda: scheduler.busy == 3)
    assert await reply(scheduler, run(task(tasks.square, 7))) == 49
    assert not any(each.done() for each in long)
    (tmp_path / "go").touch()
    assert await asyncio.gather(*long) == names


async def test_nested_plans_start_a_few_at_a_time_and_announce_as_they_end(scheduler):
    events = []

    def series(number):
        events.append("start")
        yield from run(task(tasks.square, number))
        yield Announcement({"name": number})

    with Driver(scheduler, PATIENCE) as driver:
        driver.observer.on_announcement = lambda line: events.append(line["name"])
        await driver.reply(gather([series(number) for number in range(30)]))
    assert events[:5].count("start") == 4
    assert sorted(event for event in events if event != "start") == list(range(30))


@linux_only
async def test_an_idle_worker_that_has_grown_is_replaced(scheduler):
    pid = await reply(scheduler, run(task(tasks.hoard_memory)))
    await until(lambda: not psutil.pid_exists(pid))
    assert await reply(scheduler, run(task(os.getpid))) != pid


@pytest.mark.parametrize("method", ["fork", "spawn"])
async def test_workers_that_cannot_start_are_reported(method):
    options = WorkerOptions(("tests.workers.tasks:divide_by_zero",), start_method=method)
    with pytest.raises(RuntimeError, match="could not start"):
        await Pool(1, options).start()
