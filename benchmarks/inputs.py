"""Inputs by name. `flips:200:0.01 spread` is `generate.flips(200, 0.01)` with `spread` weights."""

import functools
import json
import warnings
from pathlib import Path

import numpy as np

import tfvs
from tfvs import generate

SEED = 1


def load(case: str, undecided: float = 0.0) -> tuple[tfvs.Tournament, np.ndarray]:
    spec, _, kind = case.partition(" ")
    tournament = _generated(spec, undecided)
    return tournament, generate.weights(len(tournament), kind or "unit", seed=SEED)


@functools.cache
def _generated(spec: str, undecided: float) -> tfvs.Tournament:
    family, *arguments = spec.split(":")
    return getattr(generate, family)(*map(json.loads, arguments), seed=SEED, undecided=undecided)


def match_log(n: int, games_each: int) -> tfvs.Tournament:
    """Each item challenges others at random, and its strength plus luck decides each game."""
    rng = np.random.default_rng(SEED)
    strength = rng.standard_normal(n)
    challenger = np.repeat(np.arange(n), games_each)
    opponent = (challenger + rng.integers(1, n, len(challenger))) % n
    won = strength[challenger] - strength[opponent] + rng.logistic(size=len(challenger)) > 0
    return tfvs.Tournament.from_comparisons(challenger, opponent, won, labels=range(n))


def packed_rows(tournament: tfvs.Tournament) -> np.ndarray:
    """What `np.packbits` would give, without the matrix that it would need."""
    return tournament._rows.view(np.uint8)[:, : (len(tournament) + 7) // 8].copy()


def files_under(folder: Path) -> list[str]:
    paths = (path for path in folder.rglob("*") if path.is_file())
    return sorted(path.relative_to(folder).as_posix() for path in paths)


def read_unlabelled(path: Path) -> tfvs.Tournament:
    with warnings.catch_warnings(action="ignore", category=tfvs.TfvsWarning):
        return tfvs.Tournament.from_packed(packed_rows(tfvs.read(path)))
