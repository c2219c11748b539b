"""The plots of docs/performance.md."""

from matplotlib.figure import Figure
from tables import Entry, fastest_peer


def plot_proofs(entries: list[Entry]) -> Figure:
    entries = sorted(entries, key=lambda entry: entry["seconds"], reverse=True)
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


def plot_anytime(entries: list[Entry]) -> Figure:
    """Each input's figures as a share of its lightest answer, so that they fit one pair of axes."""
    figure = Figure(figsize=(9, 4.6), layout="constrained")
    answers, bounds = figure.subplots(1, 2, sharex=True)
    for entry in entries:
        points = entry["points"]
        lightest = min(point["weight"] for point in points) or 1
        seconds = [point["seconds"] for point in points]
        for axes, name in ((answers, "weight"), (bounds, "bound")):
            shares = [100 * point[name] / lightest for point in points]
            axes.plot(seconds, shares, marker="o", markersize=4, label=entry["case"])
    for axes, title in ((answers, "Answer"), (bounds, "Lower bound")):
        axes.set(title=title, xscale="log", xlabel="seconds")
        axes.spines[["top", "right"]].set_visible(False)
    answers.set(ylabel="percent of the lightest answer found")
    bounds.set(ylim=(0, 100))
    handles = answers.get_legend_handles_labels()
    figure.legend(*handles, loc="outside lower center", ncols=3, frameon=False, fontsize=9)
    return figure
