"""Find the candidates who make majorities go in a circle. The ballots are invented."""

import tfvs

# Best first. A set is a tie, and a ballot says nothing about a candidate that it leaves out.
ballots = [
    (38, ["Park", "Library", "Pool", "Car park"]),
    (33, ["Library", "Pool", "Park", "Car park"]),
    (24, ["Pool", "Park", {"Library", "Car park"}]),
    (5, ["Car park", "Pool"]),
]
voters, rankings = zip(*ballots, strict=True)
majorities = tfvs.Tournament.from_rankings(rankings, counts=voters)

# The first two have funding already, so they stay on the list.
solution = tfvs.solve(majorities, keep=["Park", "Library"])
print(solution)
print("\nFull ranking:", ", ".join(solution.ranking))
