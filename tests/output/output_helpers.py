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


class FatalWeights(dict):
    """Unit weights that end the first worker process to read them."""

    def __init__(self, n, marker):
        super().__init__(dict.fromkeys(range(n), 1))
        self.marker, self.parent = marker, os.getpid()

    def __reduce__(self):
        return FatalWeights, (len(self), self.marker), {"parent": self.parent}

    def items(self):
        if os.getpid() != self.parent and not self.marker.exists():
            self.marker.touch()
            os._exit(1)
        return super().items()
