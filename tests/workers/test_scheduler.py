"""The order of service, on an executor that only keeps a list."""

import asyncio

import pytest

from windfit.errors import UnavailableError
from windfit.workers.driver import Driver
from windfit.workers.plan import Task, gather
from windfit.workers.scheduler import Job, Scheduler

pytestmark = pytest.mark.anyio


@pytest.fixture
def anyio_backend():
    return "asyncio"


class OneAtATime:
    size = 1

    def __init__(self):
        self.served = []

    async def run(self, call, seconds_left):
        self.served.append(call())
        await asyncio.sleep(0)


def calls(name, count):
    return [lambda: name] * count


async def test_short_work_goes_before_long_work_that_came_first():
    scheduler = Scheduler(OneAtATime())
    long = scheduler.submit(Job(used=5.0), calls("long", 50))
    short = scheduler.submit(Job(), calls("short", 1))
    await asyncio.gather(*long, *short)
    assert scheduler.executor.served.index("short") <= 2


async def test_long_requests_take_turns():
    scheduler = Scheduler(OneAtATime())
    first = scheduler.submit(Job(used=5.0), calls("a", 4))
    second = scheduler.submit(Job(used=500.0), calls("b", 3))
    await asyncio.gather(*first, *second)
    assert "".join(scheduler.executor.served) == "aababab"


async def test_an_endless_stream_of_short_work_does_not_starve_long_work():
    scheduler = Scheduler(OneAtATime())

    async def client():
        while True:
            await scheduler.submit(Job(), calls("short", 1))[0]

    clients = [asyncio.create_task(client()) for _ in range(10)]
    await asyncio.sleep(0)
    await asyncio.wait_for(asyncio.gather(*scheduler.submit(Job(used=5.0), calls("long", 3))), 30)
    for each in clients:
        each.cancel()
    served = "".join(name[0] for name in scheduler.executor.served)
    assert served.count("l") == 3
    assert "s" in served[served.index("l") : served.rindex("l")]


async def test_losing_the_workers_fails_the_request_instead_of_a_part_of_it():
    def unavailable():
        raise UnavailableError("cluster_unavailable", "Gone.")

    plan = gather([Task(lambda: "fine"), gather([Task(unavailable)])])
    with Driver(Scheduler(OneAtATime()), 30) as driver, pytest.raises(UnavailableError):
        await driver.reply(plan)
