"""The flags, and the input that they name."""

import argparse
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from typing import Any

from tfvs.cli._formats import OUTPUT_FORMATS
from tfvs.errors import InputError
from tfvs.io import FORMATS, read, read_weights
from tfvs.solve._options import METHODS
from tfvs.tournament import Tournament

_READ_OPTIONS = ("format", "first", "second", "outcome", "scores", "encoding")


class _Version(argparse.Action):
    """Looks the version up only when asked, since that is slow."""

    def __call__(self, parser: ArgumentParser, *_: Any, **__: Any) -> None:
        from importlib import metadata

        try:
            print("tfvs", metadata.version("tfvs"))
        except metadata.PackageNotFoundError:
            print("tfvs, not installed")
        parser.exit()


def parse(argv: Sequence[str] | None) -> Namespace:
    parser = ArgumentParser(
        prog="tfvs",
        description="Given who beats whom, remove the fewest items (or the least weight) so that "
        "the rest form one consistent ranking.",
    )
    parser.add_argument("--version", action=_Version, nargs=0, help="show the version and exit")
    commands = parser.add_subparsers(dest="command", required=True)
    solve = _add_command(commands, "solve", "Rank the items of a file, and say which to remove.")
    _add_search(solve)
    _add_output(solve)
    verify = _add_command(commands, "verify", "Check a saved solution against its input.")
    verify.add_argument("solution", metavar="SOLUTION.json", help="written by tfvs solve --json")
    return parser.parse_args(argv)


def _add_command(commands: Any, name: str, purpose: str) -> ArgumentParser:
    # An abbreviation that works today would break when a flag is added.
    parser: ArgumentParser = commands.add_parser(
        name, help=purpose, description=purpose, allow_abbrev=False
    )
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
    return parser


def _add_search(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("search").add_argument
    add("--method", choices=METHODS, default="auto", help="exact goes on until it proves the best")
    add("--time-limit", type=float, metavar="SECONDS", help="then give the best answer so far")
    add("--keep", action="append", default=[], metavar="ITEM", help="never remove it; repeatable")
    add("--certificate", action="store_true", help="put evidence for tfvs verify in the JSON")
    add("--seed", type=int, default=0, metavar="N", help="default: 0")
    add("--threads", type=int, default=1, metavar="N", help="default: 1")
    add("--backend", choices=("native", "python"), help="default: the fastest installed")


def _add_output(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("output")
    add, choose = group.add_argument, group.add_mutually_exclusive_group().add_argument
    add("-o", "--output", default="-", metavar="FILE", help="default: standard output")
    choose("--output-format", choices=OUTPUT_FORMATS, help="default: by FILE's suffix, else text")
    choose(
        "--json",
        dest="output_format",
        action="store_const",
        const="json",
        help="short for --output-format json",
    )
    add("--all", action="store_true", help="do not cut long lists in text")
    add("--plot", metavar="FILE", help="also draw the results, as .png, .svg or .pdf")
    add("--no-progress", action="store_true", help="show no progress bar on a terminal")


def read_input(arguments: Namespace) -> tuple[Tournament, Any]:
    """The tournament, and its weights or None."""
    if [arguments.file, arguments.weights, getattr(arguments, "solution", None)].count("-") > 1:
        raise InputError("only one file can come from standard input")
    tournament = read(arguments.file, **{name: getattr(arguments, name) for name in _READ_OPTIONS})
    if arguments.weights is None:
        return tournament, None
    return tournament, read_weights(arguments.weights, tournament, encoding=arguments.encoding)
