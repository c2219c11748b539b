import runpy

import pytest
from output_helpers import EXAMPLES

REMOVED = {
    "election.py": {"Pool"},
    "league.py": {"Ashford Owls", "Brook Rovers", "Elm Athletic"},
    "llm_judge.py": {"waffle"},
}


@pytest.mark.parametrize("script", sorted(EXAMPLES.glob("*.py")), ids=lambda path: path.name)
def test_example_finds_its_culprits(script):
    solution = runpy.run_path(str(script), run_name="__main__")["solution"]
    assert set(solution.removed) == REMOVED[script.name]
