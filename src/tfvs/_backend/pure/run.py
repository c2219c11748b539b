"""The life of one call: its steps, its deadline, its reports and its random numbers."""

import math
from collections.abc import Callable, Iterator
from time import perf_counter

from tfvs._backend.protocol import Plan, Technique

# A step is about a microsecond. Budgets are in steps, so that answers do not depend on the clock.
STEPS_PER_SECOND = 1_000_000
STEPS_PER_POLL = 2000
STEPS_PER_TEST_POLL = 50
SECONDS_PER_REPORT = 0.05
WORD = 2**64 - 1


class Stopped(Exception):
    """Unwinds a search, which may happen anywhere: only whole, valid answers are ever stored."""


class Run:
    def __init__(self, plan: Plan) -> None:
        start = perf_counter()
        self.plan = plan
        self.steps = 0
        self.vertices_in_parts = 0
        self.standing: Callable[[], tuple[int, int]] | None = None  # The weight and the bound.
        self.interruption: BaseException | None = None
        self._deadline = math.inf if plan.time_limit is None else start + plan.time_limit
        self._last_step = math.inf if plan.effort is None else plan.effort * STEPS_PER_SECOND
        self._next_report = start + SECONDS_PER_REPORT
        self._polls = 0
        self._steps_per_poll = STEPS_PER_TEST_POLL if plan.stop_at_poll else STEPS_PER_POLL
        self._next_poll = self._steps_per_poll
        self._random_state = 0 if plan.method == "deterministic" else plan.seed

    def allows(self, technique: Technique) -> bool:
        return not self.plan.disabled & technique

    def memory_for(self, n: int) -> int:
        """Bytes for one of the two engines on n vertices. The parts share the limit by size."""
        return self.plan.memory_limit // 2 * n // max(n, self.vertices_in_parts, 1)

    def spend(self, steps: int) -> None:
        """Count work done. Raises `Stopped` when the search must end."""
        self.steps += steps
        if self.steps >= self._next_poll:
            self._poll()

    def advance(self, engine: Iterator[None], steps: float) -> bool:
        """Let an engine run for about so many steps. Returns whether it has more to do."""
        end = self.steps + steps
        return any(self.steps >= end for _ in engine)

    def random_below(self, limit: int) -> int:
        """From splitmix64, as in the C core."""
        z = self._random_state = self._random_state + 0x9E3779B97F4A7C15 & WORD
        z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9 & WORD
        z = (z ^ z >> 27) * 0x94D049BB133111EB & WORD
        return (z ^ z >> 31) % limit

    def _poll(self) -> None:
        self._next_poll = self.steps + self._steps_per_poll
        self._polls += 1
        now = perf_counter()
        spent = now >= self._deadline or self.steps >= self._last_step
        if spent or self._polls == self.plan.stop_at_poll:
            raise Stopped
        if self.plan.progress is not None and self.standing and now >= self._next_report:
            try:
                self.plan.progress(*self.standing())
            except BaseException as error:
                self.interruption = error
                raise Stopped from None
            self._next_report = perf_counter() + SECONDS_PER_REPORT
