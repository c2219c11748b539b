"""Rewrite the tables and the plot of docs/performance.md from benchmark results."""

import argparse
import json
import re
from pathlib import Path

from matplotlib.figure import Figure
from tables import TABLES, Cells, Entry, fastest_peer

PAGE = Path(__file__).resolve().parent.parent / "docs" / "performance.md"
REGION = re.compile(r"(<!-- begin (\S+) -->\n).*?(<!-- end \2 -->)", re.DOTALL)
EMPTY = "Not measured."


def read_entries(paths: list[Path]) -> list[Entry]:
    """An entry of a later file replaces the one of the same name."""
    entries = {}
    for path in paths:
        results = json.loads(path.read_text(encoding="utf-8"))
        run = {"command": results["tfvs"]["command"], "machine": describe_machine(results)}
        for found in results["benchmarks"]:
            name = found["fullname"].rpartition("benchmarks/")[2]
            seconds = found["stats"]["median"]
            entries[name] = {"name": name, "seconds": seconds, **run, **found["extra_info"]}
    return list(entries.values())


def describe_machine(results: dict) -> str:
    machine = results["machine_info"]
    processor = machine["cpu"].get("brand_raw", machine["machine"])
    versions = {"Python": machine["python_version"], **results["tfvs"]["versions"]}
    software = ", ".join(f"{name} {version}" for name, version in versions.items())
    return f"{processor}, {machine['cpu']['count']} cores, {machine['system']}; {software}"


def markdown(rows: list[Cells]) -> str:
    headings = list(max(rows, key=len))
    lines = [headings, ["---"] * len(headings)]
    lines += [[row.get(heading, "").replace("|", r"\|") for heading in headings] for row in rows]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def table_region(name: str, entries: list[Entry], runs: list[tuple[str, str]]) -> str:
    table, entries = TABLES[name], [entry for entry in entries if entry.get("table") == name]
    if not entries:
        return EMPTY
    parts = [markdown([{"case": f"`{e['case']}`", **table.cells(e)} for e in entries])]
    if table.footer:
        parts.append(table.footer(entries))
    if len(runs) > 1:
        numbers = sorted({runs.index(run_of(entry)) + 1 for entry in entries})
        parts.append(f"From run {' and '.join(map(str, numbers))}.")
    return "\n\n".join(parts)


def run_of(entry: Entry) -> tuple[str, str]:
    return entry["command"], entry["machine"]


def runs_region(entries: list[Entry], runs: list[tuple[str, str]]) -> str:
    rows = [
        {"run": str(number), "command": f"`{command}`", "machine": machine}
        for number, (command, machine) in enumerate(runs, 1)
    ]
    failed = [f"\n\n**Failed, and left out:** `{e['name']}`" for e in entries if "table" not in e]
    return markdown(rows) + "".join(failed)


def plot_region(entries: list[Entry], path: Path) -> str:
    entries = [entry for entry in entries if entry.get("table") == "proofs"]
    if not entries:
        return EMPTY
    entries.sort(key=lambda entry: entry["seconds"], reverse=True)
    plot_proofs(entries).savefig(path, dpi=110)
    return f"![Seconds to a proven optimum, for tfvs and for the fastest peer]({path.name})"


def plot_proofs(entries: list[Entry]) -> Figure:
    figure = Figure(figsize=(8, 1.6 + 0.28 * len(entries)), layout="constrained")
    axes = figure.subplots()
    sides = {"tfvs": entries, "fastest peer": list(map(fastest_peer, entries))}
    ends = ([solver["seconds"] for solver in solvers] for solvers in sides.values())
    axes.hlines(range(len(entries)), *ends, color="0.85", zorder=0)
    for (name, solvers), colour in zip(sides.items(), ("C0", "C1"), strict=True):
        for proven, marker, label in ((True, "o", name), (False, ">", f"{name}: no proof by then")):
            points = [(s["seconds"], y) for y, s in enumerate(solvers) if s["proven"] == proven]
            if points:
                axes.scatter(*zip(*points, strict=True), color=colour, marker=marker, label=label)
    axes.set_yticks(range(len(entries)), [entry["case"] for entry in entries])
    axes.set(xscale="log", xlabel="seconds to a proven optimum")
    axes.spines[["top", "right"]].set_visible(False)
    figure.legend(loc="outside upper center", ncols=4, frameon=False)
    return figure


def rewrite(page: Path, entries: list[Entry]) -> None:
    text = page.read_text(encoding="utf-8")
    runs = list(dict.fromkeys(map(run_of, entries)))
    regions = {name: table_region(name, entries, runs) for name in TABLES}
    if odd := {match[2] for match in REGION.finditer(text)} ^ {*regions, "runs", "plot"}:
        raise SystemExit(f"{page}: missing or unknown regions: {', '.join(sorted(odd))}")
    regions["runs"] = runs_region(entries, runs)
    regions["plot"] = plot_region(entries, page.with_suffix(".png"))
    text = REGION.sub(lambda match: f"{match[1]}\n{regions[match[2]]}\n\n{match[3]}", text)
    page.write_text(text, encoding="utf-8")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("results", nargs="+", type=Path, help="JSON files, oldest first")
    parser.add_argument("--page", type=Path, default=PAGE, help="default: docs/performance.md")
    arguments = parser.parse_args()
    try:
        entries = read_entries(arguments.results)
    except (OSError, ValueError, KeyError) as error:
        parser.error(f"cannot read these as results of the benchmark suite: {error!r}")
    if not entries:
        parser.error("these results hold no benchmark")
    rewrite(arguments.page, entries)


if __name__ == "__main__":
    main()
