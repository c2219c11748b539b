"""The flags that name a command's input, and the reading of it."""

from argparse import ArgumentParser, Namespace
from typing import Any

from tfvs.errors import InputError
from tfvs.io import FORMATS, read, read_weights
from tfvs.tournament import Tournament

_READ_OPTIONS = ("format", "first", "second", "outcome", "scores", "encoding")


def add_input(parser: ArgumentParser) -> None:
    parser.add_argument(
        "file", metavar="FILE", help="results, a matrix, ballots or a graph; - is standard input"
    )
    add = parser.add_argument_group(
        "input", "A COLUMN is a name or a position from 0."
    ).add_argument
    add("--weights", metavar="FILE", help="the cost of removing each item (default: 1 each)")
    add("--format", metavar="NAME", help=f"of the input (default: detected): {', '.join(FORMATS)}")
    add("--first", metavar="COLUMN", help="the first item of each result")
    add("--second", metavar="COLUMN", help="the second item")
    add("--outcome", metavar="COLUMN", help="who won")
    add("--scores", metavar="COLUMN", nargs=2, help="the two items' scores")
    add("--encoding", metavar="NAME", help="of FILE and the weights (default: detected)")


def read_input(arguments: Namespace) -> tuple[Tournament, Any]:
    """The tournament, and its weights or None."""
    if [arguments.file, arguments.weights, getattr(arguments, "solution", None)].count("-") > 1:
        raise InputError("only one file can come from standard input")
    tournament = read(arguments.file, **{name: getattr(arguments, name) for name in _READ_OPTIONS})
    if arguments.weights is None:
        return tournament, None
    return tournament, read_weights(arguments.weights, tournament, encoding=arguments.encoding)
