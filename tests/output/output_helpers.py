"""Inputs for the output tests. Worker processes import this module too."""

import os
from pathlib import Path

import numpy as np

EXAMPLES = Path(__file__).parents[2] / "examples"
LEAGUE = EXAMPLES / "league.csv"


def coin_flips(n, seed=0):
    upper = np.triu(np.random.default_rng(seed).random((n, n)) < 0.5, 1)
    return upper | np.tril(~upper.T, -1)


def write_matrix(path, beats):
    np.savetxt(path, beats, fmt="%d")
    return path


class WithFatalChunk:
    """Wraps an executor, so that the first worker process to start the 30th chunk dies."""

    def __init__(self, executor, marker):
        self.executor, self.marker, self.submitted = executor, marker, 0

    def submit(self, function, *arguments):
        self.submitted += 1
        if self.submitted == 30:
            return self.executor.submit(die_once, self.marker, function, *arguments)
        return self.executor.submit(function, *arguments)


def die_once(marker, function, *arguments):
    if not marker.exists():
        marker.touch()
        os._exit(1)
    return function(*arguments)
