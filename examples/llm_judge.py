"""Drop the models that a judge ranks inconsistently, then fit Bradley-Terry scores to the rest.

The models and verdicts are invented. Needs pandas and evalica.
"""

import itertools

import evalica
import numpy as np
import pandas as pd

import tfvs

STRENGTH = {"atlas": 3.0, "birch": 2.2, "cedar": 1.4, "delta": 0.7, "ember": 0.0, "waffle": 1.5}


def chance_of_winning(left: str, right: str) -> float:
    gap = STRENGTH[left] - STRENGTH[right]
    # The judge has a quirk: it prefers waffle to the strong models, and the weak ones to waffle.
    return 1 / (1 + np.exp(gap if "waffle" in (left, right) else -gap))


random = np.random.default_rng(0)
verdicts = pd.DataFrame(
    [
        (left, right, "left" if random.random() < chance_of_winning(left, right) else "right")
        for left, right in itertools.permutations(STRENGTH, 2)
        for _ in range(30)
    ],
    columns=["left", "right", "winner"],
)

solution = tfvs.solve(tfvs.Tournament.from_dataframe(verdicts))
print(solution)

kept = verdicts[verdicts["left"].isin(solution.order) & verdicts["right"].isin(solution.order)]
winners = kept["winner"].map({"left": evalica.Winner.X, "right": evalica.Winner.Y})
print(f"\nBradley-Terry scores from {len(kept)} of {len(verdicts)} verdicts:")
print(evalica.bradley_terry(kept["left"], kept["right"], winners).scores.round(2).to_string())
