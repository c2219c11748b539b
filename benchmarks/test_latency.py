"""How late a solve returns after its time limit, and after Ctrl-C."""

import functools
import signal

import pytest
from answers import check_solution
from inputs import load
from timing import stopwatch

import tfvs

METHODS = {
    "auto": tfvs.solve,
    "exact": functools.partial(tfvs.solve, method="exact"),
    "randomized": tfvs.pivot.randomized,
    "deterministic": tfvs.pivot.deterministic,
    "literal randomized": functools.partial(tfvs.pivot.randomized, shortcuts=False),
    "literal deterministic": functools.partial(tfvs.pivot.deterministic, shortcuts=False),
}
# Seconds into the solve. They grow geometrically, as the lengths of its phases do.
MOMENTS = {
    "toy": [0.002, 0.01],
    "quick": [0.002, 0.01, 0.04, 0.15],
    "full": [0.001, 0.003, 0.008, 0.02, 0.05, 0.12, 0.3, 0.8],
}
PATIENCE = 10  # Seconds after which a time limit ends a solve that has ignored Ctrl-C.


def by_time_limit(solve, moment):
    return solve(time_limit=moment)


def by_ctrl_c(solve, moment):
    """Returns no solution if the signal came before the search had begun."""
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    # Not a timer thread: its clean-up runs in a weakref callback, which can swallow an interrupt.
    signal.signal(signal.SIGALRM, lambda *_: signal.raise_signal(signal.SIGINT))
    try:
        try:
            signal.setitimer(signal.ITIMER_REAL, moment)
            return solve(time_limit=moment + PATIENCE)
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)
    except KeyboardInterrupt as interrupt:
        return getattr(interrupt, "solution", None)
    finally:
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        signal.signal(signal.SIGINT, previous)


def inputs_for(method, n):
    yield load(f"flips:{n}:0.005 spread")
    yield load(f"logistic:{n}:50")
    if method in ("auto", "exact"):
        yield load(f"logistic:{n}:50", undecided=0.5)


def delays(stop, solve, tournament, weights, moments):
    """The delay at each moment, until the solve ends before it can be stopped."""
    call = functools.partial(solve, tournament, weights)
    for moment in moments:
        seconds, solution = stopwatch(functools.partial(stop, call, moment))
        if solution is not None:
            check_solution(tournament, weights, solution)
        if seconds < moment:
            return
        yield seconds - moment


def measure(row, stop, method, backend, name, inputs, size):
    solve = functools.partial(METHODS[method], backend=backend, certificate=True)
    found = row.once(
        lambda: [delay for pair in inputs for delay in delays(stop, solve, *pair, MOMENTS[size])]
    )
    table = "time-limit" if stop is by_time_limit else "ctrl-c"
    row.record(table, f"{method}, {backend}, {name}", delays=found)


pytestmark = [
    pytest.mark.parametrize("backend", ["native", "python"]),
    pytest.mark.parametrize("stop", [by_time_limit, by_ctrl_c]),
    pytest.mark.cases(toy=[300], quick=[3000], full=[3000]),
]


@pytest.mark.parametrize("method", METHODS)
def test_stopping(row, case, stop, backend, method, pytestconfig):
    inputs = list(inputs_for(method, case))
    measure(row, stop, method, backend, f"n={case}", inputs, pytestconfig.option.size)


def test_stopping_with_few_results(row, case, stop, backend, pytestconfig):
    """The worst case for the last pass, in which each removed item takes a long search."""
    name, inputs = f"uniform:{case}, 99% undecided", [load(f"uniform:{case}", undecided=0.99)]
    measure(row, stop, "exact", backend, name, inputs, pytestconfig.option.size)
