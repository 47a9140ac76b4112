"""The time limit belongs to one piece of work, and holds wherever that work is."""

import os
import threading
import time

import pytest
import sympy as sp

import rdm_symbolic as rdm
from rdm_symbolic.algebra import long_calls
from rdm_symbolic.algebra.rational import Field
from rdm_symbolic.budget import check_time, interruptible, time_budget

needs_fork = pytest.mark.skipif(not hasattr(os, "fork"), reason="a process cannot copy itself here")


@needs_fork
def test_it_holds_inside_a_call_that_python_cannot_interrupt():
    with pytest.raises(rdm.LimitError, match=r"more than 0\.2 s"), time_budget(0.2):
        interruptible(lambda: sum(range(10**15)))


@needs_fork
def test_an_operation_set_apart_gives_the_same_polynomials(monkeypatch):
    a, b, c = sp.symbols("a b c")
    common = (a + 2 * b / 3 + c + 1) ** 6
    field = Field([common])
    first, second = (field.ratio(common * other).top for other in (a - b, a * c + 7))
    monkeypatch.setattr(long_calls, "_LONG", 1)
    with time_budget(30):
        assert long_calls.gcd(first, second) == first.gcd(second)
        assert long_calls.factors_of_polynomial(first) == first.factor()
        assert long_calls.long_product(first, second, 10**6) == first * second
        assert long_calls.long_product(first, second, 10) is None


def test_it_holds_where_there_are_no_threads(monkeypatch):
    def refuse(_):
        raise RuntimeError("can't start new thread")

    problem = rdm.load("energy-four-effects")
    monkeypatch.setattr(threading.Thread, "start", refuse)
    assert list(rdm.solve(problem))
    with pytest.raises(rdm.LimitError, match="takes more than"):
        rdm.solve(problem, time_limit=1e-4)


@pytest.mark.skipif(
    not hasattr(time, "pthread_getcpuclockid"), reason="threads have no clock of their own here"
)
def test_the_work_of_another_thread_does_not_count():
    def busy():
        while time.thread_time() < 0.6:
            pass

    used = time.process_time()
    with time_budget(0.3):
        other = threading.Thread(target=busy)
        other.start()
        other.join()
        check_time()
    assert time.process_time() - used > 0.3
