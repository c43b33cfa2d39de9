"""The real revisions of circuits, models and networks in `../shared/data/revisions`."""

import csv
import gzip
import json
import math
import random
from collections import Counter
from typing import NamedTuple

from support.shared_data import DATA
from support.specs import Spec

FOLDER = DATA / "revisions"


def rows():
    lines = (FOLDER / "ANSWERS.tsv").read_text().splitlines() if FOLDER.is_dir() else []
    return list(csv.DictReader(lines, delimiter="\t"))


class Revision(NamedTuple):
    """Two scrambled graphs, and the pairs of their nodes that had equal names."""

    a: Spec
    b: Spec
    namesakes: dict

    def graphs(self):
        directed = True in self.a.directions()
        multi = any(len(x.networkx(directed, False).edges) < len(x.edges) for x in self[:2])
        return [spec.networkx(directed, multi) for spec in self[:2]]

    def keywords(self):
        if type(self.a.labels[0]) is tuple:
            return {"node_match": lambda a, b: is_same_device(a["c"], b["c"]), "edge_label": "w"}
        return {"node_label": "c", "edge_label": "w"}


def is_same_device(ours, theirs):
    return ours[0] == theirs[0] and math.isclose(ours[1], theirs[1], rel_tol=0.01)


def _read(name, with_widths=False):
    """A graph, and the names of its nodes."""
    data = json.loads(gzip.decompress((FOLDER / f"{name}.json.gz").read_bytes()))
    edges = tuple((u, v, data["directed"], label) for u, v, label in data["edges"])
    labels = [node[1] for node in data["nodes"]]
    if with_widths:
        labels = [(node[1], node[2]["width"] if node[2:] else 0) for node in data["nodes"]]
    return Spec(tuple(labels), edges), [node[0] for node in data["nodes"]]


def rewired(spec, count, rng):
    """Pins move to other nets. Supply rails are spared, and a directed circuit stays acyclic."""
    edges, load, moved = list(spec.edges), Counter(edge[0] for edge in spec.edges), set()
    while len(moved) < count:
        i, new = rng.randrange(len(edges)), rng.choice(edges)[0]
        old, device, directed, pin = edges[i]
        allowed = max(load[old], load[new]) < 5000 and (new < device or not directed)
        if i not in moved and new != old and allowed:
            edges[i] = new, device, directed, pin
            moved.add(i)
    return Spec(spec.labels, tuple(edges))


def _resized(spec, count, rng):
    """Each width is off by up to 0.3%, and some are far larger than any."""
    labels = [(kind, width * rng.uniform(0.997, 1.003)) for kind, width in spec.labels]
    for v in rng.sample([v for v, (_, width) in enumerate(labels) if width], count):
        labels[v] = labels[v][0], 1000
    return Spec(tuple(labels), spec.edges)


def _scrambled(spec, names, rng):
    """With the new number of each name."""
    mixed = Spec(tuple(zip(names, spec.labels, strict=True)), spec.edges).scrambled(rng)
    numbers = {name: v for v, (name, _) in enumerate(mixed.labels)}
    return Spec(tuple(label for _, label in mixed.labels), mixed.edges), numbers


def revision(row, seed):
    """The seed changes the scramble, and not the planted faults."""
    name, *count = row["second"].split()
    first, rng = _read(row["first"], name == "resized"), random.Random(seed)
    if count:
        plant = rewired if name == "rewired" else _resized
        second = plant(first[0], int(*count), random.Random(row["row"])), first[1]
    else:
        second = _read(name)
    (a, ours), (b, theirs) = _scrambled(*first, rng), _scrambled(*second, rng)
    return Revision(a, b, {v: theirs[x] for x, v in ours.items() if x in theirs})


def call_graphs(seed):
    return revision({"first": "calls-3.12.1", "second": "calls-3.13.0"}, seed)
