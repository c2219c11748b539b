"""Work that needs a process of its own: a peer under a time cap, and a reading of peak memory."""

import contextlib
import multiprocessing
import resource
import signal
import statistics
import sys
from collections.abc import Callable, Iterator
from multiprocessing.connection import Connection
from pathlib import Path
from time import perf_counter
from typing import Any, NamedTuple

import numpy as np
from answers import check_solution

import tfvs

# Children start from a small server, so they inherit neither our threads nor our peak memory.
CONTEXT = multiprocessing.get_context("forkserver")
CONTEXT.set_forkserver_preload(
    ["igraph", "ortools.sat.python.cp_model", "pytest", "scipy.optimize", "tfvs"]
)
PEER_ROUNDS, PEER_SECONDS = 9, 0.1  # A quick peer is repeated until either runs out.


class PeerResult(NamedTuple):
    seconds: float  # The cap, after a time-out.
    answers: list[list[int]]  # One for each round; none after a time-out.


def run_peer(peer: Callable, beats: np.ndarray, weights: np.ndarray, cap: float) -> PeerResult:
    try:
        return in_child(_time_peer, peer, beats, weights, cap)
    except TimeoutError:
        return PeerResult(cap, [])


def in_child(function: Callable, *arguments: Any) -> Any:
    """Raises TimeoutError if the child's alarm rang. Any other death is a failure."""
    receiver, sender = CONTEXT.Pipe(duplex=False)
    child = CONTEXT.Process(target=_reply, args=(sender, function, arguments), daemon=True)
    with sender:
        child.start()
    try:
        return receiver.recv()
    except EOFError:
        child.join()
        if child.exitcode == -signal.SIGALRM:
            raise TimeoutError from None
        raise RuntimeError(f"{function.__name__} ended with code {child.exitcode}") from None
    finally:
        receiver.close()
        child.kill()
        child.join()


def extra_peak_bytes(packed_file: Path) -> int:
    """What building and solving a tournament adds to the peak of a process that holds its rows."""
    packed = np.load(packed_file)
    before = _peak_bytes()
    tournament = tfvs.Tournament.from_packed(packed)
    solution = tfvs.solve(tournament)
    extra = _peak_bytes() - before
    check_solution(tournament, None, solution, at_least="certified")
    return extra


def _peak_bytes() -> int:
    unit = 1 if sys.platform == "darwin" else 1024
    return unit * resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


def _reply(sender: Connection, function: Callable, arguments: tuple) -> None:
    sender.send(function(*arguments))


class _Stopwatch:
    """Adds up the timed stretches. At the cap an alarm ends the process, even inside C code."""

    def __init__(self, cap: float) -> None:
        self.cap, self.seconds = cap, 0.0

    @contextlib.contextmanager
    def timed(self) -> Iterator[None]:
        signal.setitimer(signal.ITIMER_REAL, max(self.cap - self.seconds, 1e-6))
        start = perf_counter()
        yield
        self.seconds += perf_counter() - start
        signal.setitimer(signal.ITIMER_REAL, 0)


def _time_peer(peer: Callable, beats: np.ndarray, weights: np.ndarray, cap: float) -> PeerResult:
    peer(tfvs.generate.paley(7).to_matrix(), np.ones(7, int))  # Its start-up is not charged.
    times, answers = [], []
    while len(times) < PEER_ROUNDS and sum(times) < PEER_SECONDS:
        watch = _Stopwatch(cap)
        answers.append(peer(beats, weights, watch.timed))
        times.append(watch.seconds)
    return PeerResult(statistics.median(times), answers)
