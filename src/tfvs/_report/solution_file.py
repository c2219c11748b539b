"""The solution file. Every version once written must stay readable; see docs/command-line.md."""

import json
import math
from collections.abc import Hashable, Iterable
from fractions import Fraction
from typing import Any, NamedTuple

from tfvs._common.labels import show
from tfvs.certificate import Certificate, Piece
from tfvs.errors import InputError
from tfvs.solution import Solution, Status
from tfvs.tournament import Tournament

FORMAT_VERSION = 1

_NAME = (str, int)
_NUMBER = (int, float)
_NULL = type(None)


class Saved(NamedTuple):
    """A file's claims, well formed but not yet checked against the input."""

    solution: Solution
    ratio: float
    ranking: tuple[Any, ...]
    cycles: list[tuple[Any, ...]]
    items: int
    undecided: int


def name_of(label: Hashable) -> str | int:
    return label if type(label) is int else str(label)


def labels_by_name(tournament: Tournament) -> dict[str | int, Any]:
    labels: dict[str | int, Any] = {}
    for label in tournament.labels:
        if (name := name_of(label)) in labels:
            raise InputError(f"two items would both be named {show(name)} in JSON")
        labels[name] = label
    return labels


def to_json(solution: Solution) -> str:
    """A field a line, in ASCII, which any terminal or pipe carries unchanged."""
    fields = {
        "format_version": FORMAT_VERSION,
        "items": len(solution._tournament),
        "undecided": solution._tournament.undecided,
        "weighted": solution._weighted,
        "keep": _names(solution._keep),
        "status": solution.status,
        "weight": solution.weight,
        "lower_bound": solution.lower_bound,
        "ratio": solution.ratio if math.isfinite(solution.ratio) else None,
        "backend": solution.backend,
        "seconds": solution.seconds,
        "removed": _names(solution.removed),
        "order": _names(solution.order),
        "ranking": _names(solution.ranking),
        "cycles": [_names(solution.explain(label)) for label in solution.removed],
        "certificate": solution.certificate and _certificate_fields(solution.certificate),
    }
    lines = (f'  "{key}": {json.dumps(value, allow_nan=False)}' for key, value in fields.items())
    return "{\n" + ",\n".join(lines) + "\n}\n"


def _names(labels: Iterable[Hashable]) -> list[str | int]:
    return list(map(name_of, labels))


def _certificate_fields(certificate: Certificate) -> dict[str, Any]:
    return {
        "scale": certificate.scale.as_integer_ratio(),
        "keep": _names(certificate.keep),
        "pieces": [
            {"kind": p.kind, "members": _names(p.members), "shares": p.shares, "cost": p.cost}
            for p in certificate.pieces
        ],
    }


class _Fields:
    """A JSON object whose fields are checked as they are taken. Unknown ones are left alone."""

    def __init__(self, fields: Any, path: str, labels: dict[str | int, Any]) -> None:
        self._fields, self._path, self._labels = fields, path, labels

    def get(self, key: str, *kinds: type) -> Any:
        if key not in self._fields:
            raise _damaged(self._path + key, "is missing")
        return _typed(self._fields[key], kinds, self._path + key)

    def each(self, key: str, *kinds: type) -> tuple[Any, ...]:
        return _entries(self.get(key, list), kinds, self._path + key)

    def labels(self, key: str) -> tuple[Any, ...]:
        return self.resolve(self.get(key, list), key)

    def resolve(self, names: list[Any], key: str) -> tuple[Any, ...]:
        """A name that the input lacks passes through, for verification to reject."""
        checked = _entries(names, _NAME, self._path + key)
        return tuple(self._labels.get(name, name) for name in checked)

    def nested(self, fields: dict[str, Any], key: str) -> "_Fields":
        return _Fields(fields, f"{self._path}{key}.", self._labels)


def _damaged(place: str, fault: str) -> InputError:
    return InputError(f"the solution file is damaged: {place} {fault}")


def _typed(value: Any, kinds: tuple[type, ...], place: str) -> Any:
    if type(value) not in kinds or (type(value) is float and not math.isfinite(value)):
        raise _damaged(place, f"cannot be {show(value)}")
    return value


def _entries(values: list[Any], kinds: tuple[type, ...], place: str) -> tuple[Any, ...]:
    return tuple(_typed(value, kinds, f"{place}[{i}]") for i, value in enumerate(values))


def from_document(document: Any, tournament: Tournament) -> Saved:
    """Read a decoded solution file as claims about `tournament`."""
    if not isinstance(document, dict) or "format_version" not in document:
        raise InputError("this is not a solution file, as it has no format_version")
    fields = _Fields(document, "", labels_by_name(tournament))
    if (version := fields.get("format_version", int)) > FORMAT_VERSION:
        raise InputError(
            f"the solution file has format_version {show(version)}, and this tfvs reads up to "
            f"{FORMAT_VERSION}; upgrade tfvs"
        )
    if version < 1:
        raise _damaged("format_version", f"cannot be {show(version)}")
    ratio = fields.get("ratio", *_NUMBER, _NULL)
    cycles = enumerate(fields.each("cycles", list))
    return Saved(
        _read_solution(fields, tournament),
        math.inf if ratio is None else ratio,
        fields.labels("ranking"),
        [fields.resolve(cycle, f"cycles[{i}]") for i, cycle in cycles],
        fields.get("items", int),
        fields.get("undecided", int),
    )


def _read_solution(fields: _Fields, tournament: Tournament) -> Solution:
    if (status := fields.get("status", str)) not in list(Status):
        raise _damaged("status", f"cannot be {show(status)}")
    evidence = fields.get("certificate", dict, _NULL)
    return Solution(
        fields.labels("removed"),
        fields.labels("order"),
        fields.get("weight", *_NUMBER),
        fields.get("lower_bound", *_NUMBER),
        Status(status),
        fields.get("backend", str),
        fields.get("seconds", *_NUMBER),
        None if evidence is None else _read_certificate(fields.nested(evidence, "certificate")),
        tournament,
        fields.labels("keep"),
        fields.get("weighted", bool),
    )


def _read_certificate(fields: _Fields) -> Certificate:
    scale = fields.each("scale", int)
    if len(scale) != 2 or min(scale) < 1:
        raise _damaged("certificate.scale", "must be two positive integers")
    pieces = tuple(
        _read_piece(fields.nested(piece, f"pieces[{i}]"))
        for i, piece in enumerate(fields.each("pieces", dict))
    )
    return Certificate(pieces, Fraction(*scale), fields.labels("keep"))


def _read_piece(fields: _Fields) -> Piece:
    kind, cost = fields.get("kind", str), fields.get("cost", int)
    return Piece(kind, fields.labels("members"), fields.each("shares", int), cost)
