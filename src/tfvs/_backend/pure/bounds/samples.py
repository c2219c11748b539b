"""An answer and a bound from scale models of a graph. The bound has no certificate.

The ranking is dealt out like cards into samples. They share no vertex, so their optima add up to a
bound. Where items come in a few large families, a sample's answer shows which families should go.
"""

from tfvs._backend.pure.exact.chain import solve_by_chain
from tfvs._backend.pure.run import Run
from tfvs._backend.pure.search.incumbent import Incumbent
from tfvs._backend.pure.search.restore import offer_restored
from tfvs._common.sets import members_of, set_of

SAMPLE_SIZE, SAMPLE_STEPS, SAMPLES_GROWN = 64, 100_000, 4


def solve_samples(run: Run, best: Incumbent) -> None:
    graph, total = best.graph, 0
    count = -(-graph.n // SAMPLE_SIZE)
    for first in range(count):
        members = range(first, graph.n, count)
        found = Incumbent(graph.induced(members))
        solve_by_chain(run, found, SAMPLE_STEPS)
        total += found.bound
        if found.optimal and first < SAMPLES_GROWN:
            offer_restored(run, best, set_of(members[v] for v in members_of(found.kept)))
    best.raise_bound(total)
