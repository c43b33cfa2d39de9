"""Seeded graphs built to break solvers: regular, symmetric, nested, and nearly alike."""

import random
from dataclasses import replace
from functools import cache
from itertools import combinations, product

import networkx as nx
import numpy as np

from support.predicates import PREDICATES, on_edges, on_nodes
from support.specs import Spec, scrambled_networkx


def rook():
    return nx.convert_node_labels_to_integers(nx.cartesian_product(*[nx.complete_graph(4)] * 2))


def shrikhande():
    steps = [(0, 1), (1, 0), (1, 1)]
    cells = product(range(4), range(4), steps)
    return nx.Graph((4 * x + y, (x + a) % 4 * 4 + (y + b) % 4) for x, y, (a, b) in cells)


def rooks_and_shrikhandes(rooks, shrikhandes):
    return nx.disjoint_union_all([rook()] * rooks + [shrikhande()] * shrikhandes)


def cfi(base, twisted):
    """The Cai-Furer-Immerman graph over a connected base; a twist changes its class."""
    g = nx.Graph()
    for v in base:
        for size in range(0, base.degree(v) + 1, 2):
            for subset in combinations(base[v], size):
                g.add_edges_from(((v, subset), (v, u, u in subset)) for u in base[v])
    for i, (u, v) in enumerate(base.edges):
        flip = twisted and i == 0
        g.add_edges_from(((u, v, bit), (v, u, bit != flip)) for bit in (False, True))
    return nx.convert_node_labels_to_integers(g)


def latin_square_graph(order, switches, rng):
    """From the cyclic square of even order, with 2x2 subsquares switched at random."""
    square = [[(i + j) % order for j in range(order)] for i in range(order)]
    half = order // 2
    for i, j in rng.sample(list(product(range(half), repeat=2)), switches):
        for row in (square[i], square[i + half]):
            row[j], row[j + half] = row[j + half], row[j]
    cells = [(i, j, square[i][j]) for i, j in product(range(order), repeat=2)]
    pairs = combinations(enumerate(cells), 2)
    return nx.Graph((u, v) for (u, a), (v, b) in pairs if any(map(int.__eq__, a, b)))


def multipede(size, rng, twisted=False, modulus=2):
    """`size` feet under twice as many random linear equations; modulo 2, nearly always rigid."""
    g = nx.Graph()
    for gadget in range(2 * size):
        feet = rng.sample(range(size), 3)
        for a, b in product(range(modulus), repeat=2):
            sides = a, b, (a + b + (twisted and gadget == 0)) % modulus
            g.add_edges_from(((gadget, a, b), end) for end in zip(feet, sides, strict=True))
    return nx.convert_node_labels_to_integers(g)


def hadamard_graph(order, switches, rng):
    """From Sylvester's matrix, negating a quarter of a closed quadruple of rows each time."""
    rows = [[(i & j).bit_count() % 2 for j in range(order)] for i in range(order)]
    for start in rng.sample(range(0, order, 4), switches):
        block = rng.randrange(4)
        for row, j in product(rows[start : start + 4], range(block, order, 4)):
            row[j] ^= 1
    cells = product(range(order), range(order), (0, 1))
    g = nx.Graph((("row", i, sign), ("column", j, sign ^ rows[i][j])) for i, j, sign in cells)
    g.add_edges_from(
        ((side, i, 0), (side, i, 1)) for side in ("row", "column") for i in range(order)
    )
    return nx.convert_node_labels_to_integers(g)


def hall_plane():
    """The incidence graph of a projective plane of order 9 that no field gives."""
    numbers = [complex(a, b) for a in range(3) for b in range(3)]

    def reduced(z):
        return complex(z.real % 3, z.imag % 3)

    squares = {reduced(z * z) for z in numbers}
    edges = [(("line", None, None), ("point", None, m)) for m in [*numbers, None]]
    for c in numbers:
        edges += [
            (("line", None, c), ("point", *p)) for p in [(None, None), *product([c], numbers)]
        ]
        for m in numbers:
            ys = [reduced((x if m in squares else x.conjugate()) * m + c) for x in numbers]
            points = [(None, m), *zip(numbers, ys, strict=True)]
            edges += [(("line", m, c), ("point", *p)) for p in points]
    return nx.convert_node_labels_to_integers(nx.Graph(edges))


def subdivided(g):
    halves = ((end, ("middle", *edge)) for edge in g.edges for end in edge)
    return nx.convert_node_labels_to_integers(nx.Graph(halves))


def memory_array(side):
    """The edges between transistors and nets in a square of six-transistor memory cells."""
    row, column = np.divmod(np.arange(side * side), side)
    power, ground, word = 0 * row, 0 * row + 1, 2 + row
    bit = [2 + side + 2 * column + half for half in (0, 1)]
    own = [2 + 3 * side + 8 * (side * row + column) + part for part in range(8)]
    edges = []
    for half in (0, 1):
        stored, opposite = own[half], own[1 - half]
        terminals = [word, bit[half], stored], [opposite, power, stored], [opposite, ground, stored]
        for transistor, nets in zip(own[2 + half :: 2], terminals, strict=True):
            edges += [np.column_stack([transistor, net]) for net in nets]
    return np.vstack(edges)


@cache
def endless(twisted=False):
    """No search of this graph, or of it against its twisted form, ends within any timeout here."""
    return multipede(1000, random.Random(0), twisted, modulus=3)


def ring_of_hubs(parts):
    """Each part hangs whole from its hub, so no reduction can cut the parts apart."""
    g = nx.disjoint_union_all([nx.cycle_graph(len(parts)), *parts])
    hubs = [hub for hub, part in enumerate(parts) for _ in part]
    g.add_edges_from(enumerate(hubs, len(parts)))
    return g


def deceptive(rng):
    """Choices that are not alike look alike for a while, so that the search must backtrack."""
    lengths = rng.choices([(12,), (6, 6), (5, 7)], k=rng.randint(3, 5))
    makers = [
        lambda: ring_of_hubs([nx.disjoint_union_all(map(nx.cycle_graph, c)) for c in lengths]),
        lambda: cfi(nx.random_regular_graph(3, rng.choice([6, 8, 10]), rng), rng.random() < 0.5),
        lambda: hadamard_graph(16, rng.randint(1, 3), rng),
        lambda: latin_square_graph(rng.choice([6, 8]), rng.randint(1, 4), rng),
    ]
    return rng.choice(makers)()


def product_graph(rng):
    """Of a hundred vertices or so, dense or sparse, with symmetries that move a part of them."""
    factors = [
        lambda n: nx.complete_graph(n),
        lambda n: nx.cycle_graph(n),
        lambda n: nx.wheel_graph(n),
        lambda n: nx.complete_bipartite_graph(3, n - 3),
        lambda n: nx.circulant_graph(n, rng.sample(range(1, n), 2)),
        lambda n: nx.random_regular_graph(4, n, rng),
    ]
    times = rng.choice([nx.cartesian_product] * 2 + [nx.tensor_product, nx.strong_product])
    g = times(*(rng.choice(factors)(rng.randint(6, 12)) for _ in range(2)))
    g.remove_edges_from(rng.sample(list(g.edges), rng.choice([0, 0, 1, 2])))
    if len(g.edges) < 300 and rng.random() < 0.5:
        g = rng.choice([subdivided, nx.line_graph])(g)
    return nx.convert_node_labels_to_integers(g)


def random_spec(rng, n, mixed=True):
    """Any kind of graph: loops, parallel edges, labels, and one direction or both."""
    directions = rng.choice([[False], [True], [False, True]][: 3 if mixed else 2])
    node_labels, edge_labels = rng.choice([1, 1, 2, 3]), rng.choice([1, 1, 2, 3])
    edges = [
        (rng.randrange(n), rng.randrange(n), rng.choice(directions), rng.randrange(edge_labels))
        for _ in range(rng.randrange(n * rng.choice([1, 2, 3]) + 1) if n else 0)
    ]
    if rng.random() < 0.6:
        edges = list({frozenset(e[:2]): e for e in edges if e[0] != e[1]}.values())
    return Spec(tuple(rng.randrange(node_labels) for _ in range(n)), tuple(edges))


def _stalk(rng):
    return rng.random() < 0.2, rng.choice([0, 0, 0, 1])


def circulant(rng):
    n = rng.randint(3, 10)
    steps = [(rng.randrange(n), *_stalk(rng)) for _ in range(rng.randint(1, 3))]
    return Spec((0,) * n, tuple((v, (v + s) % n, d, w) for v in range(n) for s, d, w in steps))


def permutation_graph(rng):
    """Regular, but mostly rigid: each kind of edge is a random permutation."""
    n = rng.randint(3, 10)
    layers = [(rng.sample(range(n), n), *_stalk(rng)) for _ in range(rng.randint(1, 2))]
    return Spec((0,) * n, tuple((v, to[v], d, w) for to, d, w in layers for v in range(n)))


def regular(rng):
    degree, n = rng.choice([(2, 9), (3, 6), (3, 8), (3, 10), (3, 14), (4, 7), (4, 9), (5, 10)])
    return Spec.of(nx.random_regular_graph(degree, n, seed=rng.randrange(50)))


def classic(rng):
    return Spec.of(
        rng.choice(
            [
                rook,
                shrikhande,
                nx.petersen_graph,
                lambda: cfi(nx.complete_graph(4), rng.random() < 0.5),
                lambda: latin_square_graph(6, rng.randrange(4), rng),
            ]
        )()
    )


def union(*specs):
    labels, edges = (), ()
    for spec in specs:
        edges += tuple((u + len(labels), v + len(labels), d, w) for u, v, d, w in spec.edges)
        labels += spec.labels
    return Spec(labels, edges)


def with_copies(spec, rng):
    copies = [spec if rng.random() < 0.7 else spec.near_miss(rng) for _ in range(rng.randint(1, 3))]
    return union(spec, *copies)


def with_stranger(spec, rng):
    other = seed_graph(rng)
    both, stalk = union(spec, other), _stalk(rng)
    if rng.random() < 0.5:
        return both
    pairs = product(range(spec.n), range(spec.n, both.n))
    return replace(both, edges=both.edges + tuple((u, v, *stalk) for u, v in pairs))


def complement(spec, rng):
    joined, label = {frozenset(edge[:2]) for edge in spec.edges}, rng.randrange(2)
    gaps = [pair for pair in combinations(range(spec.n), 2) if frozenset(pair) not in joined]
    kept = spec.edges if rng.random() < 0.3 else ()
    return replace(spec, edges=kept + tuple((u, v, False, label) for u, v in gaps))


def _some_vertices(spec, rng):
    return [v for v in range(spec.n) if rng.random() < 0.5] if rng.random() < 0.4 else range(spec.n)


def with_twins(spec, rng):
    labels, edges, bond = list(spec.labels), list(spec.edges), rng.choice([None, _stalk(rng)])
    for v in _some_vertices(spec, rng):
        twin = len(labels)
        labels.append(labels[v])
        edges += [
            (twin if a == v else a, twin if b == v else b, d, w)
            for a, b, d, w in edges
            if v in (a, b)
        ]
        edges += [(v, twin, *bond)] if bond else []
    return Spec(tuple(labels), tuple(edges))


def with_pendant_trees(spec, rng):
    labels, edges = list(spec.labels), list(spec.edges)
    tree = [
        (rng.randint(-1, i - 1), rng.randrange(2), _stalk(rng)) for i in range(rng.randint(1, 3))
    ]
    for root in list(_some_vertices(spec, rng)) * rng.randint(1, 2):
        base = len(labels)
        for i, (parent, label, stalk) in enumerate(tree):
            labels.append(label)
            edges.append((root if parent < 0 else base + parent, base + i, *stalk))
    return Spec(tuple(labels), tuple(edges))


def times_cycle(spec, rng):
    layers, stalk = rng.randint(2, 4), _stalk(rng)
    stack = union(*[spec] * layers)
    rungs = range(stack.n if layers > 2 else spec.n)
    return replace(
        stack, edges=stack.edges + tuple((v, (v + spec.n) % stack.n, *stalk) for v in rungs)
    )


def seed_graph(rng):
    makers = [circulant, permutation_graph, regular, regular, classic]
    return random_spec(rng, rng.randint(1, 5)) if rng.random() < 0.35 else rng.choice(makers)(rng)


GROWTHS = [with_copies, with_stranger, complement, with_twins, with_pendant_trees, times_cycle]


def tricky_spec(rng, growths=GROWTHS):
    spec = seed_graph(rng)
    for _ in range(rng.randrange(4) if growths else 0):
        if spec.n <= 30 and len(spec.edges) <= 120:
            spec = rng.choice(growths)(spec, rng)
    return spec


def partner(spec, rng):
    """A scrambled copy, or as often a scrambled near miss."""
    return (spec if rng.random() < 0.5 else spec.near_miss(rng)).scrambled(rng)


def predicate_case(rng):
    """Two copies of a small symmetric graph with nearly the same values, and two predicates."""
    spec = tricky_spec(rng)
    while spec.n > 9 or len(spec.edges) < spec.n // 2 or spec.n < 4:
        spec = tricky_spec(rng)
    directed, multi = rng.random() < 0.3, rng.random() < 0.3
    g = spec.networkx(directed, multi)
    for name, items in (("c", g.nodes(data=True)), ("w", g.edges(data=True))):
        for *_, data in items:
            data[name] = rng.randrange(4)
    h = scrambled_networkx(g, rng)
    for name, items in (("c", h.nodes(data=True)), ("w", h.edges(data=True))):
        for *_, data in items:
            data[name] = rng.randrange(4) if rng.random() < 0.15 else data[name]
    node_name, edge_name = rng.sample(
        [rng.choice([*PREDICATES]), rng.choice([None, None, *PREDICATES])], 2
    )
    return g, h, on_nodes(node_name), on_edges(edge_name, multi)
