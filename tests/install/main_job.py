"""The main jobs on a bare install. The argument names the backend that it should have."""

import io
import sys
import warnings
from importlib.resources import files

expected = sys.argv[1]
with warnings.catch_warnings(record=True) as caught:
    warnings.simplefilter("always")
    import tfvs

    circle = [(i, (i + step) % 7) for i in range(7) for step in (1, 2, 4)]
    tournament = tfvs.Tournament.from_arcs(circle)
    solution = tfvs.solve(tournament, certificate=True)
    ranking = tfvs.rank(tournament, method="exact")
    rows = "".join(f"{day},p{winner},p{loser}\n" for day in "ab" for winner, loser in circle)
    table = tfvs.solve_table(io.StringIO(f"day,winner,loser\n{rows}"), by="day")

assert (solution.backend, solution.weight, solution.status) == (expected, 4, "optimal")
assert tfvs.verify(tournament, solution) >= 2
assert (ranking.backend, ranking.weight, ranking.status) == (expected, 7, "optimal")
assert list(table.contests["weight"]) == [4, 4]
assert len(table.cleaned()["winner"]) == 6  # Three items stay on each day.
assert len(caught) == (expected == "python"), [str(warning.message) for warning in caught]
assert all(files("tfvs").joinpath(name).is_file() for name in ("py.typed", "_core.pyi"))

try:
    solution.plot()
except tfvs.TfvsError as error:
    message = str(error)
else:
    message = "plotted without matplotlib"
assert "pip install" in message, message
print(f"  solved with the {solution.backend} backend")
