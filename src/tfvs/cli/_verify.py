"""`tfvs verify`: check a saved solution, and say exactly how much of it was checked."""

from argparse import Namespace
from collections import Counter
from collections.abc import Iterator
from typing import Any

from tfvs._common.labels import show
from tfvs._common.text import count, proviso
from tfvs._report.solution_file import Saved, from_document
from tfvs.cli._input import read_input
from tfvs.cli._streams import write_out
from tfvs.errors import InputError, VerificationError
from tfvs.io import read_json
from tfvs.solution import FLOAT_TOLERANCE, Solution, Status, status_of
from tfvs.tournament import Tournament
from tfvs.verify import verify


def run(arguments: Namespace) -> None:
    tournament, weights = read_input(arguments)
    document = read_json(arguments.solution)
    try:
        saved = from_document(document, tournament)
    except InputError as error:
        raise InputError(f"{arguments.solution}: {error}") from None
    if saved.solution._weighted and weights is None:
        raise InputError("the solution was found with weights; give the same ones with --weights")
    _check_input(saved, tournament)
    proven = verify(tournament, saved.solution, weights)
    _check_keep(saved.solution)
    _check_ratio(saved)
    _check_ranking(saved)
    _check_cycles(saved, tournament)
    write_out("".join(f"{line}\n" for line in _report(saved.solution, proven)))


def _check_input(saved: Saved, tournament: Tournament) -> None:
    if (saved.items, saved.undecided) != (len(tournament), tournament.undecided):
        raise VerificationError(
            f"the solution is for {show(saved.items)} items with {show(saved.undecided)} pairs "
            f"undecided, but the input has {len(tournament)} with {tournament.undecided}"
        )


def _check_keep(solution: Solution) -> None:
    kept, certificate = set(solution.order), solution.certificate
    if lost := [label for label in solution._keep if label not in kept]:
        raise VerificationError(f"{show(lost[0])} is in keep, but not in order")
    if certificate and not set(certificate.keep) <= set(solution._keep):
        raise VerificationError("the certificate assumes that items stay which are not in keep")


def _check_ratio(saved: Saved) -> None:
    ratio = saved.solution.ratio
    if not ratio * (1 - FLOAT_TOLERANCE) <= saved.ratio <= ratio * (1 + FLOAT_TOLERANCE):
        raise VerificationError("the ratio is not the weight over the lower bound")


def _check_ranking(saved: Saved) -> None:
    order, removed = saved.solution.order, set(saved.solution.removed)
    if Counter(saved.ranking) != Counter([*order, *removed]):
        raise VerificationError("the ranking does not name each item once")
    if tuple(label for label in saved.ranking if label not in removed) != order:
        raise VerificationError("the ranking disagrees with the order")


def _check_cycles(saved: Saved, tournament: Tournament) -> None:
    """A cycle through kept items for each removed one shows that the answer is minimal."""
    removed, kept = saved.solution.removed, set(saved.solution.order)
    if [cycle[:1] for cycle in saved.cycles] != [(label,) for label in removed]:
        raise VerificationError("cycles does not list one cycle for each removed item, in order")
    for cycle in saved.cycles:
        if not (kept.issuperset(cycle[1:]) and _is_cycle(tournament, cycle)):
            raise VerificationError(f"what is given for {show(cycle[0])} is no cycle of kept items")


def _is_cycle(tournament: Tournament, labels: tuple[Any, ...]) -> bool:
    items = [tournament._positions[label] for label in labels]
    arcs = zip(items, items[1:] + items[:1], strict=True)
    return all(int(tournament._rows[i, j // 64]) >> j % 64 & 1 for i, j in arcs)


def _report(solution: Solution, proven: int | float) -> Iterator[str]:
    # The weights decide whether the tolerance for floats applies; the file's own spelling does not.
    weight = type(proven)(solution.weight)
    kept = count(len(solution.order), "item")
    yield f"Checked: no result contradicts the order of the {kept} kept."
    yield (
        f"Checked: the weight removed is {weight:,} ({count(len(solution.removed), 'item')}), "
        "and no removed item can come back on its own."
    )
    certificate, shown = solution.certificate, status_of(weight, proven)
    if certificate is not None or shown == Status.OPTIMAL:
        conclusion = {
            Status.OPTIMAL: " So this answer is optimal.",
            Status.CERTIFIED: " So this answer is within twice the optimum.",
            Status.FEASIBLE: "",
        }[shown]
        condition = proviso(certificate.keep if certificate else ())
        yield f"Checked: every answer weighs at least {proven:,}{condition}.{conclusion}"
    claims = []
    if solution.lower_bound > proven:
        claims.append(f"the lower bound of {solution.lower_bound:,}")
    if list(Status).index(solution.status) < list(Status).index(shown):
        claims.append(f'the status "{solution.status}"')
    if claims:
        reason = (
            "The certificate does not reach that far; a search can prove more than it records."
            if certificate
            else "The file has no certificate; solve with --certificate to get one."
        )
        yield f"Not checked: {' and '.join(claims)}. {reason}"
