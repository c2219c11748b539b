"""The paper's base case. A set is acyclic when it has unbeaten members and the rest is acyclic."""

from tfvs._backend.pure.run import Run
from tfvs._backend.pure.search.incumbent import Incumbent

BRUTE_FORCE_SIZE = 10


def solve_by_brute_force(run: Run, best: Incumbent) -> None:
    graph = best.graph
    beaten, weight = [0], [0]  # Of every subset.
    for losers, own in zip(graph.out, graph.weight, strict=True):
        beaten += [others | losers for others in beaten]
        weight += [others + own for others in weight]
    acyclic, heaviest = [True], 0
    for kept in range(1, 1 << graph.n):
        rest = kept & beaten[kept]
        acyclic.append(rest != kept and acyclic[rest])
        # Ties go to the smallest removed set, read as a number, as in the C core.
        if acyclic[kept] and weight[kept] >= weight[heaviest]:
            heaviest = kept
    best.kept, best.weight = heaviest, best.total - weight[heaviest]
    best.raise_bound(best.weight)
    run.spend(30 + (1 << graph.n) // 4)
