"""Clean a judge's verdicts prompt by prompt, then ask which contradictions are more than noise.

The models and verdicts are invented. Needs pandas.
"""

import itertools

import numpy as np
import pandas as pd

import tfvs

STRENGTH = {"atlas": 3.0, "birch": 2.9, "cedar": 1.4, "delta": 0.1, "ember": 0.0, "waffle": 1.5}
PROMPTS = 100
FIRST_PLACE_BIAS = 0.5


def chance_of_winning(left: str, right: str) -> float:
    gap = STRENGTH[left] - STRENGTH[right]
    # The judge has a quirk: it prefers waffle to the strong models, and the weak ones to waffle.
    return 1 / (1 + np.exp((gap if "waffle" in (left, right) else -gap) - FIRST_PLACE_BIAS))


# The judge sees each pair of answers in both orders.
random = np.random.default_rng(0)
judgements = pd.DataFrame(
    [
        (
            prompt,
            left,
            right,
            "left" if random.random() < chance_of_winning(left, right) else "right",
        )
        for prompt in range(PROMPTS)
        for left, right in itertools.permutations(STRENGTH, 2)
    ],
    columns=["prompt", "left", "right", "winner"],
)

# For training data: each prompt is a contest, and the rows that stay contradict no other row of it.
# Removing pairs loses fewer rows than removing models.
table = tfvs.solve_table(judgements, by="prompt", remove="pairs")
print(table.summary(limit=3))
print(f"\n{len(table.cleaned())} of {len(judgements)} rows stay. The first prompt begins:")
print(table.annotated().head().to_string(index=False))

# For auditing the judge: pool the prompts, and believe only the pairs that pass a sign test.
# A model that every best answer still removes is one that the judge really treats inconsistently.
pooled = tfvs.Tournament.from_dataframe(judgements).significant(0.05)
solution = tfvs.solve(pooled)
print(f"\n{solution.summary(blame=tfvs.blame(pooled))}")
