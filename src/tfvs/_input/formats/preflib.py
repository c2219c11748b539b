"""PrefLib's ordinal files (.soc, .soi, .toc, .toi), in the layouts since and before 2022."""

import itertools
import re
from collections import Counter
from collections.abc import Iterable, Iterator

from tfvs._common import bits
from tfvs._common.labels import Built, show
from tfvs._common.warnings import warn
from tfvs._input.cells import integers, tidy
from tfvs._input.containers.text import Text
from tfvs._input.rankings import from_rankings
from tfvs.errors import InputError

SUFFIXES = (".soc", ".soi", ".toc", ".toi")

_FIELD = re.compile(r"#\s*(ALTERNATIVE\sNAME|NUMBER\s(?:ALTERNATIVES|VOTERS)|DATA\sTYPE)", re.I)
_ENTRY = re.compile(r"\{[^{}]*\}|[^,\s][^,]*")


def looks_like_preflib(head: list[str]) -> bool:
    if any(map(_FIELD.match, head)):
        return True
    numbered = len(head) > 2 and head[0].isdecimal() and re.match(r"[01] *,", head[1])
    return bool(numbered and re.match(r"[12] *,", head[2]))


def read_preflib(text: Text, unranked: str) -> Built:
    lines = text.filled_lines()
    first = next(lines)
    if first[1].isdecimal():
        names, voters = _old_header(first, lines)
        separator, ballots = ",", lines
    else:
        names, voters = _new_header(row for row in text.filled_lines() if row[1].startswith("#"))
        separator, ballots = ":", (row for row in text.filled_lines() if not row[1].startswith("#"))
    numbers, counts, rankings = [], [], []
    for number, line in ballots:
        count, found, order = line.partition(separator)
        if not found and separator == ":":
            raise InputError(f"line {number}: expected 'count: order', not {show(line)}")
        numbers.append(number)
        counts += integers([count.strip()], number)
        rankings.append([_entry(entry, number) for entry in _ENTRY.findall(order)])
    if not rankings:
        raise InputError("there are no ballots")
    built = from_rankings(
        rankings, counts, list(names), unranked, lambda ballot: f"line {numbers[ballot]}"
    )
    if voters not in (None, sum(counts)):
        warn(f"the header states {voters:,} voters, but the ballots add up to {sum(counts):,}")
    return built._replace(labels=_distinct_labels(names))


def _entry(text: str, number: int) -> int | set[int]:
    if not text.startswith("{") or not text.endswith("}"):
        return integers([text.strip()], number)[0]
    group = integers(text[1:-1].replace(",", " ").split(), number)
    if len(set(group)) < len(group):
        raise InputError(f"line {number}: an item is twice in the tied group {show(text)}")
    return set(group)


def _new_header(lines: Iterable[tuple[int, str]]) -> tuple[dict[int, str], int | None]:
    """The names by id, and the number of voters if it is stated."""
    names: dict[int, str] = {}
    stated: dict[str, int] = {}
    for number, line in lines:
        if not (match := _FIELD.match(line)):
            continue
        field = " ".join(match[1].upper().split())
        key, _, value = (part.strip() for part in line[match.end() :].partition(":"))
        if field == "ALTERNATIVE NAME":
            _add_name(names, key, value, number)
        elif field != "DATA TYPE":
            (stated[field],) = integers([value], number)
        elif f".{value.lower()}" not in SUFFIXES:
            raise InputError(f"line {number}: type {show(value)} is not soc, soi, toc or toi")
    n = stated.get("NUMBER ALTERNATIVES", len(names))
    bits.check_size(n)
    if len(names) > n or not n:
        raise InputError(f"the header states {n:,} alternatives, and names {len(names):,}")
    unnamed = (key for key in itertools.count(0 if 0 in names else 1) if key not in names)
    names |= dict.fromkeys(itertools.islice(unnamed, n - len(names)), "")
    return dict(sorted(names.items())), stated.get("NUMBER VOTERS")


def _old_header(
    first: tuple[int, str], lines: Iterator[tuple[int, str]]
) -> tuple[dict[int, str], int | None]:
    (n,) = integers([first[1]], first[0])
    bits.check_size(n)
    names: dict[int, str] = {}
    for number, line in itertools.islice(lines, n):
        key, _, name = line.partition(",")
        _add_name(names, key.strip(), name, number)
    number, line = next(lines, (0, ""))
    if line.count(",") != 2:
        raise InputError(f"expected {n:,} names, then a line 'voters,total,distinct orders'")
    return dict(sorted(names.items())), integers(line.replace(" ", "").split(","), number)[1]


def _add_name(names: dict[int, str], key: str, name: str, number: int) -> None:
    (alternative,) = integers([key], number)
    if alternative in names:
        raise InputError(f"line {number}: alternative {alternative} is named twice")
    names[alternative] = tidy(name)
    bits.check_size(len(names))


def _distinct_labels(names: dict[int, str]) -> tuple[str, ...]:
    """Two alternatives may share a name, and stay two items: each gets its id added."""
    labels = {key: name or str(key) for key, name in names.items()}
    uses = Counter(labels.values())
    for key, label in labels.items():
        if uses[label] > 1:
            while label in uses:
                label = f"{label} ({key})"
            labels[key] = label
    return tuple(labels.values())
