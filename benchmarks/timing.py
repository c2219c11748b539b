"""One row of a table: a call of tfvs, what it is compared with, and the checks of both."""

import statistics
from collections.abc import Callable
from time import perf_counter
from typing import Any, TypeAlias

from pytest_benchmark.fixture import BenchmarkFixture

Call: TypeAlias = Callable[[], Any]
Check: TypeAlias = Callable[[Any], object]
MOST_ROUNDS = 300


class Row:
    """Both sides of a ratio go into one entry of the results, so they always share a run."""

    def __init__(self, benchmark: BenchmarkFixture, budget: float) -> None:
        self.benchmark, self.budget = benchmark, budget

    def time(self, call: Call, check: Check) -> Any:
        """Time the subject of the row, check every answer, and return the last."""
        answers = []
        rounds = self._warm_up(call, check)
        self.benchmark.pedantic(lambda: answers.append(call()), rounds=rounds)
        for answer in answers:
            check(answer)
        return answers[-1]

    def time_baseline(self, call: Call, check: Check) -> float:
        """The median seconds of the other side, measured in the same way."""
        results = [stopwatch(call) for _ in range(self._warm_up(call, check))]
        for _, answer in results:
            check(answer)
        return statistics.median(seconds for seconds, _ in results)

    def alternate(self, call: Call, baseline: Call, check: Check) -> float:
        """Time two close rivals by turns, so that a drift in the machine's speed hits both alike.

        Returns the median seconds of the baseline.
        """
        answers, times = [], []

        def time_baseline() -> None:
            seconds, answer = stopwatch(baseline)
            check(answer)
            times.append(seconds)

        # Answers are dropped at once: holding large ones would time the supply of fresh pages.
        self.benchmark.pedantic(
            lambda: answers.append(call()),
            setup=time_baseline,
            teardown=lambda: check(answers.pop()),
            rounds=max(self._warm_up(call, check), 3),
        )
        return statistics.median(times)

    def once(self, call: Call) -> Any:
        """For a figure that is not the duration of the call."""
        return self.benchmark.pedantic(call)

    def record(self, table: str, case: str, **figures: Any) -> None:
        """Comes last: the report takes an entry without figures for one that failed a check."""
        self.benchmark.group = table
        self.benchmark.extra_info.update(table=table, case=case, **figures)

    def _warm_up(self, call: Call, check: Check) -> int:
        """Returns the number of rounds to time."""
        seconds, answer = stopwatch(call)
        check(answer)
        fewest = 3 if seconds < 2 * self.budget else 1
        return min(max(int(self.budget / seconds), fewest), MOST_ROUNDS)


def stopwatch(call: Call) -> tuple[float, Any]:
    start = perf_counter()
    answer = call()
    return perf_counter() - start, answer
