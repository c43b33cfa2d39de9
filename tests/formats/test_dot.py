"""DOT against Graphviz, on random programs."""

import io
import random
import shutil
import subprocess
from collections import Counter

import pytest

import isohash

NAMES = [
    "a",
    "b",
    "c",
    "D",
    "_e",
    '"a"',
    '"f g"',
    "-1",
    "1",
    "1.0",
    ".5",
    '"h" + "i"',
    "é",
    r'"q\"r"',
]
GAPS = [" ", " ", "\n", ' /* " { */ ', ' // a 5" disk\n', "\n# 1 }\n"]
# One line for each node and each edge, with the attributes that the programs use.
DUMP = r"""
N { printf("node|%s|%s\n", $.name, hasAttr($, "c") ? aget($, "c") : ""); }
E { printf("edge|%s|%s|%s\n", $.tail.name, $.head.name, hasAttr($, "c") ? aget($, "c") : ""); }
END_G { printf("end\n"); }
"""


def program(rng):
    arrow, kind = rng.choice([("--", "graph"), ("->", "DiGraph")])
    strict = rng.choice(["", "", "strict"])

    def attributes(keyed=False):
        items = [f"c={rng.choice('xyz')}"] * rng.randint(0, 1)
        items += [f"key={rng.choice('kl')}"] * (keyed and not strict and rng.random() < 0.4)
        return f"[{rng.choice(',; ').join(items)}]" if items else ""

    def end(depth):
        if depth < 3 and rng.random() < 0.3:
            return rng.choice(["", "subgraph", "subgraph s", "subgraph t"]) + body(depth + 1)
        return ", ".join(rng.choices(NAMES, k=rng.choice([1, 1, 1, 2]))) + rng.choice(
            ["", "", ":p:n"]
        )

    def statement(depth):
        return rng.choice(
            [
                lambda: f"{rng.choice(['node', 'edge', 'EDGE'])} [c={rng.choice('uvw')}]",
                lambda: f"{rng.choice(NAMES)} {attributes()}",
                lambda: end(depth),
                lambda: "rank = same",
                *[
                    lambda: (
                        f" {arrow} ".join(end(depth) for _ in range(rng.randint(2, 3)))
                        + f" {attributes(True)}"
                    )
                ]
                * 3,
            ]
        )()

    def body(depth):
        parts = (
            statement(depth) + ";" + rng.choice(GAPS) for _ in range(rng.randint(0, 5 - depth))
        )
        return " {" + "".join(parts) + "}"

    return f"{strict} {kind} {body(0)}\n"


def dump(g):
    def edge(u, v, colour):
        ends = (str(u), str(v)) if g.is_directed() else sorted(map(str, (u, v)))
        return "|".join(["edge", *ends, colour])

    nodes = [f"node|{v}|{colour}" for v, colour in g.nodes(data="c", default="")]
    return Counter(nodes + [edge(*item) for item in g.edges(data="c", default="")])


def by_graphviz(text):
    done = subprocess.run(
        ["gvpr", DUMP], input=text, capture_output=True, encoding="utf-8", check=True
    )
    rows = [line.split("|") for line in done.stdout.splitlines()[:-1]]
    for row in rows if "digraph" not in text.lower() else ():
        row[1:3] = sorted(row[1:3]) if row[0] == "edge" else row[1:3]
    return Counter(map("|".join, rows))


@pytest.mark.skipif(not shutil.which("gvpr"), reason="Graphviz is not installed")
@pytest.mark.unsanitized
def test_random_programs(seeds=range(300)):
    for seed in seeds:
        text = program(random.Random(seed))
        (g,) = isohash.read_graphs(io.BytesIO(text.encode()), "dot")
        if {type(v) for v in g} == {int} and "1.0" in text:
            continue  # a lone 1.0 is numbered, like 1
        assert dump(g) == by_graphviz(text), text
