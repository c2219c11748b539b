"""Rank a season when some clubs matter more than others. The clubs and results are invented."""

from pathlib import Path

import tfvs

season = tfvs.read(Path(__file__).with_name("league.csv"))
print("With all clubs equal, remove:", ", ".join(tfvs.solve(season).removed))

# Leaving a club out of the table disappoints its supporters, counted here in thousands.
supporters = {
    "Ashford Owls": 6,
    "Brook Rovers": 4,
    "Cliff United": 9,
    "Dale Town": 5,
    "Elm Athletic": 2,
    "Fen Wanderers": 3,
    "Glen City": 30,
}
solution = tfvs.solve(season, supporters, certificate=True)
print(f"\n{solution}\n")
print(
    "Checked independently: every answer costs at least", tfvs.verify(season, solution, supporters)
)
