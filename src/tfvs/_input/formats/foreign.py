"""Formats that tfvs does not read. A refusal names each, with the way to load it."""

import re

from tfvs.errors import InputError

_GRAPH = "a {} graph; load it with networkx.{} and use Tournament.from_graph"
_BALLOTS = "{} ballot file; load it with {} and use Tournament.from_rankings"
_FRAME = "{}; load it with {} and use Tournament.from_dataframe"
_MATRIX = "{}; load it with {} and use Tournament.from_matrix"
_BLT = _BALLOTS.format("a BLT", "a program for STV counts")
_DIMACS = "a DIMACS graph; give its arcs to Tournament.from_arcs"

_BY_BYTES = {
    b"\xd0\xcf\x11\xe0": "an old or encrypted Excel file; save it as .xlsx or .csv",
    b"\xfd7zXZ": "compressed with xz; unpack it, or use gzip",
    b"\x28\xb5\x2f\xfd": "compressed with zstd; unpack it, or use gzip",
    b"BZh91AY": "compressed with bzip2; unpack it, or use gzip",
    b"\x93NUMPY": _MATRIX.format("a NumPy array", "numpy.load"),
    b"%%MatrixMarket": _MATRIX.format("a Matrix Market file", "scipy.io.mmread"),
    b"ARROW1": _FRAME.format("an Arrow or Feather file", "pyarrow.feather.read_table"),
    b"SQLite format 3": _FRAME.format("an SQLite database", "pandas.read_sql"),
    b"%PDF-": "a PDF",
}
_XML = r"(?:<[?!][^>]*+>\s*+)*+"
# Each is matched at the start of the text, past any comments.
_BY_TEXT = {
    _XML + "<graphml": _GRAPH.format("GraphML", "read_graphml"),
    _XML + "<gexf": _GRAPH.format("GEXF", "read_gexf"),
    _XML + "<(?:html|table)": _FRAME.format("HTML", "pandas.read_html"),
    r'(?:strict\s+)?(?:di)?graph\s*+(?:\w++|"[^"]*+")?\s*+\{': _GRAPH.format(
        "DOT", "nx_pydot.read_dot"
    ),
    r"(?:(?:creator|version) .*\n\s*+){0,2}graph\s*+\[": _GRAPH.format("GML", "read_gml"),
    r"(?:\*network.*\n\s*+)?\*vertices\s+\d": _GRAPH.format("Pajek", "read_pajek"),
    r"(?:c(?: .*)?\n)*+p +(?:edge|col|sp|min|max) +\d+ +\d+ *\n": _DIMACS,
    # Two numbers, any withdrawals, ballots that each end in 0, and a 0 before the quoted names.
    r'\d++ ++\d++\s++(?:-\d.*+\s++)?(?:[\d(].*[ \t]0 *+\n\s*+)++0\s++"': _BLT,
    r"=[^\s:]++ *+: *+\[": _BALLOTS.format("an ABIF", "pref_voting.io"),
    r"meta\s++key;value": _BALLOTS.format("a Pabulib", "pabutools"),
    r"version https://git-lfs": "a Git LFS pointer, and not the data; fetch that with git lfs pull",
}
_COMMENTS = re.compile(r"(?:\s*+(?:#|//|%)[^\n]*+|\s*+/\*.*?\*/)*+\s*+", re.DOTALL)


def refuse_bytes(opening: bytes) -> None:
    for signature, kind in _BY_BYTES.items():
        if opening.startswith(signature):
            raise InputError(f"it is {kind}")


def refuse_text(opening: str, suffix: str) -> None:
    if suffix == ".blt":
        raise InputError(f"it is {_BLT}")
    start = comments.end() if (comments := _COMMENTS.match(opening)) else 0
    for pattern, kind in _BY_TEXT.items():
        if re.compile(pattern, re.IGNORECASE).match(opening, start):
            raise InputError(f"it is {kind}")
