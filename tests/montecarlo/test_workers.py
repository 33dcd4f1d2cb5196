import itertools
import multiprocessing
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gumcore.montecarlo import memory
from gumcore.montecarlo.workers import Team, ordered_map


@given(st.integers(1, 5), st.integers(0, 60))
def test_each_task_is_done_once_and_comes_back_in_order(size, count):
    done = []
    with Team(size) as team:
        assert list(team.map(lambda n: done.append(n) or -n, range(count))) == [
            *range(0, -count, -1)
        ]
    assert sorted(done) == list(range(count))


def test_the_caller_works_beside_its_helper():
    both = threading.Barrier(2, timeout=60)
    with Team(2) as team:
        assert sorted(team.map(lambda _: both.wait(), range(2))) == [0, 1]


def threads_of_a_team_of_two():
    both = threading.Barrier(2, timeout=60)

    def meet(_):
        both.wait()
        return threading.current_thread()

    with Team(2) as team:
        return set(team.map(meet, range(2)))


def test_the_next_team_takes_over_the_helpers_and_one_of_another_size_ends_them():
    threads = threads_of_a_team_of_two()
    assert threads_of_a_team_of_two() == threads
    with Team(3):
        pass
    (helper,) = threads - {threading.current_thread()}
    helper.join(60)
    assert not helper.is_alive()


@pytest.mark.skipif(sys.platform != "linux", reason="only there is it safe to fork")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_process_starts_helpers_of_its_own():
    threads_of_a_team_of_two()
    child = multiprocessing.get_context("fork").Process(target=threads_of_a_team_of_two)
    child.start()
    child.join()
    assert child.exitcode == 0


@pytest.mark.parametrize("failing", range(4))
def test_a_failure_reaches_the_caller(failing):
    with Team(2) as team, pytest.raises(ZeroDivisionError):
        list(team.map(lambda n: 1 / (n - failing), range(20)))


def test_an_executor_is_given_little_beyond_what_is_taken():
    endless = itertools.count()
    with ThreadPoolExecutor(1) as pool:
        assert list(itertools.islice(ordered_map(abs, endless, pool, 1), 3)) == [0, 1, 2]
    assert next(endless) < 10


@given(st.lists(st.integers(1, 10_000).map(lambda n: 8 * n), min_size=1, max_size=4))
def test_arrays_side_by_side_are_aligned_and_apart(counts):
    arrays = memory.side_by_side(*counts)
    for number, array in enumerate(arrays):
        array[:] = number
    assert [(len(a), a.ctypes.data % 64, set(a)) for a in arrays] == [
        (count, 0, {number}) for number, count in enumerate(counts)
    ]
