"""The fields of a JSON file of results: writing them, and checking them as they are read."""

import json
import math
from collections.abc import Hashable, Iterable
from typing import Any

from tfvs._common.labels import show
from tfvs.errors import InputError
from tfvs.solution import Status
from tfvs.tournament import Tournament

_NAME = (str, int)
NUMBER = (int, float)
NULL = type(None)


def name_of(label: Hashable) -> str | int:
    return label if type(label) is int else str(label)


def labels_by_name(tournament: Tournament) -> dict[str | int, Any]:
    labels: dict[str | int, Any] = {}
    for label in tournament.labels:
        if (name := name_of(label)) in labels:
            raise InputError(f"two items would both be named {show(name)} in JSON")
        labels[name] = label
    return labels


def names_of(labels: Iterable[Hashable]) -> list[str | int]:
    return list(map(name_of, labels))


def write_fields(fields: dict[str, Any]) -> str:
    """A field a line, in ASCII, which any terminal or pipe carries unchanged."""
    lines = (f'  "{key}": {json.dumps(value, allow_nan=False)}' for key, value in fields.items())
    return "{\n" + ",\n".join(lines) + "\n}\n"


class Fields:
    """A JSON object whose fields are checked as they are taken. Unknown ones are left alone."""

    def __init__(self, fields: Any, path: str, labels: dict[str | int, Any]) -> None:
        self._fields, self._path, self._labels = fields, path, labels

    def get(self, key: str, *kinds: type) -> Any:
        if key not in self._fields:
            raise damaged(self._path + key, "is missing")
        return _typed(self._fields[key], kinds, self._path + key)

    def each(self, key: str, *kinds: type) -> tuple[Any, ...]:
        return _entries(self.get(key, list), kinds, self._path + key)

    def labels(self, key: str) -> tuple[Any, ...]:
        return self.resolve(self.get(key, list), key)

    def resolve(self, names: list[Any], key: str) -> tuple[Any, ...]:
        """A name that the input lacks passes through, for verification to reject."""
        checked = _entries(names, _NAME, self._path + key)
        return tuple(self._labels.get(name, name) for name in checked)

    def version(self, key: str, newest: int) -> int:
        version: int = self.get(key, int)
        if version > newest:
            raise InputError(
                f"the solution file has {key} {show(version)}, and this tfvs reads up to "
                f"{newest}; upgrade tfvs"
            )
        if version < 1:
            raise damaged(key, f"cannot be {show(version)}")
        return version

    def status(self) -> Status:
        if (status := self.get("status", str)) not in list(Status):
            raise damaged("status", f"cannot be {show(status)}")
        return Status(status)

    def nested(self, fields: dict[str, Any], key: str) -> "Fields":
        return Fields(fields, f"{self._path}{key}.", self._labels)


def damaged(place: str, fault: str) -> InputError:
    return InputError(f"the solution file is damaged: {place} {fault}")


def _typed(value: Any, kinds: tuple[type, ...], place: str) -> Any:
    if type(value) not in kinds or (type(value) is float and not math.isfinite(value)):
        raise damaged(place, f"cannot be {show(value)}")
    return value


def _entries(values: list[Any], kinds: tuple[type, ...], place: str) -> tuple[Any, ...]:
    return tuple(_typed(value, kinds, f"{place}[{i}]") for i, value in enumerate(values))
