"""Writers of every layout that has no signature, and of JSON's. Each gives a text, or None."""

import csv
import io
import json
import tempfile
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
from support.libraries import as_igraph

WORDS = ["ann", "bob", "cy", "dan", "eve", "fay", "gus", "hal", "ivy", "jo", "kit", "lou", "max"]
AWKWARD = ["a,b", "a;b", "New York", 'a"b', "a'b", "#a", "Gate # 1", "Gate # 2", "007", "7", "é"]
AWKWARD += ["日本", "a|b", "%a", "two\nlines", "NA", "CO", "x-y", "1.5"]
HEADINGS = [("source", "target"), ("From", "To"), ("node1", "node2"), ("who", "whom"), ("u", "v")]
EXTRA_COLUMNS = {
    "weight": lambda rng, i: rng.choice([0.5, 2, 3.25]),
    "count": lambda rng, i: rng.randint(1, 5),
    "time": lambda rng, i: 1_600_000_000 + 20 * i,
    "date": lambda rng, i: f"2024-01-{rng.randint(10, 28)}",
    "relation": lambda rng, i: rng.choice(["likes", "knows"]),
    "id": lambda rng, i: i + 1,
    "note": lambda rng, i: rng.choice(["NA", "1.5", "2.5"]),
}


def random_graph(rng, naming):
    """Undirected, with no lone nodes, as every layout can hold it."""
    n = rng.randint(4, 12)
    g = nx.gnm_random_graph(n, rng.randint(n - 1, 2 * n), rng)
    g.remove_nodes_from(list(nx.isolates(g)))
    first = rng.choice([0, 1, 100])
    names = {
        "numbers": range(first, first + len(g)),
        "codes": [f"n{v}" for v in range(len(g))],
        "words": rng.sample(WORDS, len(g)),
        "awkward": rng.sample(AWKWARD, len(g)),
    }[naming]
    edges = [
        rng.sample(edge, 2) for edge in nx.relabel_nodes(g, dict(zip(g, names, strict=True))).edges
    ]
    return nx.Graph(rng.sample(edges, len(edges)))


def is_bare(g):
    """Whether no name needs quotes, which many layouts lack."""
    return all(str(v).isalnum() for v in g)


def numbered(g, first):
    return nx.convert_node_labels_to_integers(g, first)


def separated(rows, rng, marks=",\t; |"):
    quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_MINIMAL, csv.QUOTE_NONNUMERIC])
    writer = csv.writer(out := io.StringIO(), delimiter=rng.choice(marks), quoting=quoting)
    writer.writerows(rows)
    return out.getvalue()


def edge_rows(g, rng, names):
    edges = [rng.sample(edge, 2) for edge in g.edges]
    return [[*edge, *(EXTRA_COLUMNS[x](rng, i) for x in names)] for i, edge in enumerate(edges)]


def plain_table(g, rng):
    return separated(edge_rows(g, rng, rng.sample(list(EXTRA_COLUMNS), rng.randint(0, 2))), rng)


def reordered_table(g, rng, headed=True, mark=""):
    extra = rng.sample(list(EXTRA_COLUMNS), rng.randint(0, 3))
    rows = [[*rng.choice(HEADINGS), *extra]] * headed + edge_rows(g, rng, extra)
    order = rng.sample(range(len(rows[0])), len(rows[0]))
    return mark + separated([[row[i] for i in order] for row in rows], rng)


def reordered_without_header(g, rng):
    """Columns of small integers in any order cannot be told from the usual `u v weight`."""
    return None if isinstance(next(iter(g)), int) else reordered_table(g, rng, headed=False)


def commented_header(g, rng):
    return reordered_table(g, rng, mark=rng.choice(["#", "# ", "% "]))


def triples(g, rng):
    relations = ["likes", "knows", "part_of"][: rng.randint(1, 3)]
    return separated([[u, rng.choice(relations), v] for u, v in g.edges], rng)


def pandas_edges(g, rng):
    ends = rng.choice(HEADINGS)
    return nx.to_pandas_edgelist(g, *ends).to_csv(index=rng.random() < 0.5, sep=rng.choice(",\t;"))


def networkx_lines(generate, **options):
    def write(g, rng):
        if rng.random() < 0.5:
            nx.set_edge_attributes(g := g.copy(), 1.5, "weight")
        return "\n".join(generate(g, **options)) if is_bare(g) else None

    return write


def adjacency_rows(g, rng):
    """Each edge at one end or at both, and perhaps without the rows that list nothing."""
    place, both = {v: i for i, v in enumerate(g)}, rng.random() < 0.5
    rows = [[u, *(v for v in g[u] if both or place[v] > place[u])] for u in g]
    rows = rows if rng.random() < 0.5 else [row for row in rows if row[1:]]
    # Rows of one length, whose last cells are numbers that head no row, are weighted edges too.
    return separated(rows, rng, ", \t") if is_bare(g) and len({*map(len, rows)}) > 1 else None


def by_igraph(format):
    def write(g, rng):
        if not is_bare(g) or not all(str(v).isascii() for v in g):
            return None
        result = as_igraph(g)
        result.vs["name"] = list(map(str, g))
        result.es["weight"] = [rng.choice([1, 2, 2.5]) for _ in g.edges]
        with tempfile.TemporaryDirectory() as folder:
            weights = rng.choice(["weight", None])
            result.write(str(path := Path(folder, "graph")), format, weights=weights)
            return path.read_text()

    return write


def metis(g, rng):
    g = numbered(g, 1)
    return f"{len(g)} {g.size()}\n" + "".join(" ".join(map(str, g[v])) + "\n" for v in g)


def lad(g, rng):
    g = numbered(g, 0)
    return f"{len(g)}\n" + "".join(" ".join(map(str, [len(g[v]), *g[v]])) + "\n" for v in g)


def counted(g, rng):
    g = numbered(g, rng.randint(0, 1))
    return f"{len(g)} {g.size()}\n" + "".join(f"{u} {v}\n" for u, v in g.edges)


def tgf(g, rng):
    g = numbered(g, 1)
    return "".join(f"{v} node {v}\n" for v in g) + "#\n" + "".join(f"{u} {v}\n" for u, v in g.edges)


def joined_by(mark):
    return lambda g, rng: "".join(f"{u}{mark}{v}\n" for u, v in g.edges) if is_bare(g) else None


def edge_index(g, rng):
    g = numbered(g, 0)
    return separated(np.array(list((g.to_directed() if rng.random() < 0.5 else g).edges)).T, rng)


def matrix(g, rng):
    frame = nx.to_pandas_adjacency(g, dtype=rng.choice([int, float])).astype(object)
    for v in g if rng.random() < 0.3 else ():
        frame.loc[v, v] = "NA"
    return frame.to_csv(index=rng.random() < 0.7, header=rng.random() < 0.7)


def sides(g):
    left = [v for v in g if g.nodes[v]["side"] == 0]
    return left, [v for v in g if v not in left]


def biadjacency(g, rng):
    left, right = sides(g)
    entries = nx.bipartite.biadjacency_matrix(g, left, right).toarray()
    frame = pd.DataFrame(entries, pd.Index(left, name=rng.choice([None, "name"])), right)
    # A square without names is an adjacency matrix, and two columns are an edge list.
    named = len(left) == len(right) or len(right) < 3 or rng.random() < 0.7
    return frame.to_csv(index=named, header=named) if min(entries.shape) > 1 else None


def konect(g, rng):
    left, right = sides(g)
    rows = [f"{left.index(u) + 1} {right.index(v) + 1}\n" for u in left for v in g[u]]
    return "% bip unweighted\n" + "".join(rows)


def in_json(convert):
    return lambda g, rng: json.dumps(convert(g), indent=rng.choice([None, 1]))


def records(g, ends=("source", "target")):
    return [dict(zip(ends, edge, strict=True)) for edge in g.edges]


def graph_format(g):
    edges = records(nx.relabel_nodes(g, str))
    return {"graph": {"directed": False, "nodes": {str(v): {} for v in g}, "edges": edges}}


OF_TWO_MODES = {"biadjacency": biadjacency, "konect": konect}
LAYOUTS = OF_TWO_MODES | {
    "table": plain_table,
    "reordered table": reordered_table,
    "reordered table, no header": reordered_without_header,
    "commented header": commented_header,
    "triples": triples,
    "pandas edges": pandas_edges,
    "networkx edges": networkx_lines(nx.generate_edgelist),
    "networkx adjlist": networkx_lines(nx.generate_adjlist),
    "networkx multiline": networkx_lines(nx.generate_multiline_adjlist),
    "adjacency rows": adjacency_rows,
    "ncol": by_igraph("ncol"),
    "lgl": by_igraph("lgl"),
    "metis": metis,
    "lad": lad,
    "counted": counted,
    "tgf": tgf,
    "hyphens": joined_by("-"),
    "colons": joined_by(":"),
    "dashes": joined_by(" -- "),
    "edge index": edge_index,
    "matrix": matrix,
    "json records": in_json(records),
    "json pairs": in_json(lambda g: list(g.edges)),
    "json adjacency": in_json(nx.adjacency_data),
    "json lists": in_json(nx.to_dict_of_lists),
    "json dicts": in_json(nx.to_dict_of_dicts),
    "json matrix": in_json(lambda g: nx.to_numpy_array(g).tolist()),
    "json graph format": in_json(graph_format),
    "json vis": in_json(
        lambda g: {"nodes": [{"id": v} for v in g], "edges": records(g, ("from", "to"))}
    ),
    "json columns": lambda g, rng: nx.to_pandas_edgelist(g).to_json(),
    "json lines": lambda g, rng: nx.to_pandas_edgelist(g).to_json(orient="records", lines=True),
}
