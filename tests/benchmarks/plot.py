"""The README's picture of the everyday suite."""

from math import inf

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
