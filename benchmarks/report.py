"""Print the full tables of a benchmark run, or put its summary into docs/performance.md."""

import argparse
import json
import re
from collections import defaultdict
from pathlib import Path

from plots import plot_anytime, plot_proofs
from summaries import SUMMARIES, ByTable
from tables import TABLES, Cells, Entry

REGION = re.compile(r"(<!-- begin (\S+) -->\n).*?(<!-- end \2 -->)", re.DOTALL)
PLOTS = {"proofs": plot_proofs, "anytime": plot_anytime}
PLOT_DPI = 110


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
    if not rows:
        return "Not measured."
    headings = list(max(rows, key=len))
    lines = [headings, ["---"] * len(headings)]
    lines += [[row.get(heading, "").replace("|", r"\|") for heading in headings] for row in rows]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def by_table(entries: list[Entry]) -> ByTable:
    """An entry without a table failed a check."""
    tables = defaultdict(list)
    for entry in entries:
        tables[entry.get("table", "failed")].append(entry)
    return dict(tables)


def describe_runs(entries: list[Entry]) -> str:
    runs = dict.fromkeys((entry["command"], entry["machine"]) for entry in entries)
    lines = [f"- `{command}` on {machine}." for command, machine in runs]
    lines += [f"- **Failed, and left out:** `{e['name']}`" for e in entries if "table" not in e]
    return "\n".join(lines)


def full_report(entries: list[Entry]) -> str:
    parts = [describe_runs(entries)]
    for name, found in by_table(entries).items():
        if name != "failed":
            table = TABLES[name]
            rows = [{"case": f"`{entry['case']}`", **table.cells(entry)} for entry in found]
            parts += [
                f"## {name}",
                markdown(rows),
                *([table.footer(found)] if table.footer else []),
            ]
    return "\n\n".join(parts)


def rewrite(page: Path, entries: list[Entry]) -> None:
    text, tables = page.read_text(encoding="utf-8"), by_table(entries)
    regions = {name: markdown(list(rows(tables))) for name, rows in SUMMARIES.items()}
    regions["runs"] = describe_runs(entries)
    if odd := {match[2] for match in REGION.finditer(text)} ^ regions.keys():
        raise SystemExit(f"{page}: missing or unknown regions: {', '.join(sorted(odd))}")
    for name in PLOTS.keys() & tables.keys():
        PLOTS[name](tables[name]).savefig(page.with_name(f"{name}.png"), dpi=PLOT_DPI)
    text = REGION.sub(lambda match: f"{match[1]}\n{regions[match[2]]}\n\n{match[3]}", text)
    page.write_text(text, encoding="utf-8")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("results", nargs="+", type=Path, help="JSON files, oldest first")
    parser.add_argument("--page", type=Path, help="rewrite this page's tables and plots")
    arguments = parser.parse_args()
    try:
        entries = read_entries(arguments.results)
    except (OSError, ValueError, KeyError) as error:
        parser.error(f"cannot read these as results of the benchmark suite: {error!r}")
    if not entries:
        parser.error("these results hold no benchmark")
    if arguments.page:
        rewrite(arguments.page, entries)
    else:
        print(full_report(entries))


if __name__ == "__main__":
    main()
