import time

import pytest

from tests.workers import tasks
from windfit.errors import DeadlineError, InvalidInputError, TaskFailedError
from windfit.workers.inline import run_inline
from windfit.workers.plan import Announcement, gather, run, task


def announced_square(number):
    square = yield from run(task(tasks.square, number))
    yield Announcement({"square": square})
    return square


def test_outcomes_keep_their_order_and_a_failure_costs_no_other():
    work = [task(tasks.square, 2), task(tasks.refuse), announced_square(3), run(task(tasks.refuse))]
    first, second, third, fourth = run_inline(gather(work))
    assert (first, third) == (4, 9)
    assert isinstance(second, InvalidInputError)
    assert isinstance(fourth, InvalidInputError)


def test_progress_rises_to_the_total_and_announcements_are_passed_on():
    progress, lines = [], []
    run_inline(
        gather([announced_square(2), announced_square(3)]),
        on_progress=lambda done, total: progress.append((done, total)),
        on_announcement=lines.append,
    )
    assert lines == [{"square": 4}, {"square": 9}]
    assert progress == sorted(progress)
    assert [done == total for done, total in progress].index(True) == len(progress) - 1


def test_tasks_after_the_deadline_do_not_run():
    slept, late = run_inline(gather([task(time.sleep, 0.3), task(tasks.refuse)]), timeout=0.25)
    assert slept is None
    assert isinstance(late, DeadlineError)


def test_an_unforeseen_error_keeps_its_cause():
    with pytest.raises(TaskFailedError, match="ZeroDivisionError") as caught:
        run_inline(run(task(tasks.divide_by_zero)))
    assert isinstance(caught.value.__cause__, ZeroDivisionError)
