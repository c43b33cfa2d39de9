"""The manual's pictures of benchmarks. Run as a script, it draws the leads in the full tables."""

import re
from math import inf
from pathlib import Path
from statistics import geometric_mean

from matplotlib.figure import Figure


def draw_table(table, solvers, path):
    names = [name for name in table.rows if "Table 1" not in name or name.endswith(("10", "100"))]
    figure = Figure(figsize=(8, 4.6), layout="constrained")
    axes = figure.subplots()
    for column, (solver, marker) in enumerate(zip(solvers, "o^vsPD", strict=True)):
        points = [(table.rows[name][column], y) for y, name in enumerate(names)]
        xs, ys = zip(*[(x, y) for x, y in points if x not in (None, inf)], strict=True)
        style = {"s": 70, "color": "black"} if column == 0 else {"s": 36, "alpha": 0.8}
        axes.scatter(xs, ys, label=solver, marker=marker, zorder=2, **style)
    axes.set(xscale="log", yticks=range(len(names)), yticklabels=names, ylim=(len(names), -1))
    axes.set_xlabel(f"seconds for a pair (no mark: over {table.limit:g} s, or not supported)")
    axes.grid(color="0.9")
    figure.legend(loc="outside upper center", ncols=len(solvers), frameon=False)
    figure.savefig(path, dpi=110)


def leads_by_section(page):
    for section in page.split("\n## ")[1:]:
        leads = []
        for table in re.findall(r"(?m)(?:^\|.*\n)+", section):
            header, _, *rows = (line.strip("| ").split(" | ") for line in table.splitlines())
            columns = [i for i, name in enumerate(header) if name == "lead"]
            leads += [float(re.sub("[>,x]", "", row[i])) for row in rows for i in columns]
        if leads:
            yield section.partition("\n")[0], leads


def draw_leads(page, path):
    sections = dict(leads_by_section(page))
    figure = Figure(figsize=(8, 0.9 + 0.3 * len(sections)), layout="constrained")
    axes = figure.subplots()
    for y, leads in enumerate(sections.values()):
        axes.scatter(leads, [y] * len(leads), s=22, alpha=0.5, color="tab:blue", zorder=2)
        axes.scatter(geometric_mean(leads), y, s=200, marker="|", color="black", zorder=3)
    axes.axvline(1, color="tab:red")
    axes.set(xscale="log", yticks=range(len(sections)), yticklabels=sections)
    axes.set_xlabel("lead over the best peer (dots: rows; bar: geometric mean)")
    axes.invert_yaxis()
    axes.grid(color="0.9")
    figure.savefig(path, dpi=110)


if __name__ == "__main__":
    docs = Path(__file__).parents[2] / "docs"
    draw_leads((docs / "benchmark-tables.md").read_text("utf-8"), docs / "images" / "leads.png")
