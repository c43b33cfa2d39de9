"""Answers that share no code with the product: brute force, and igraph's bliss."""

from collections import Counter
from itertools import permutations

import igraph


def edge_multiset(spec, image=None):
    image = image or range(spec.n)
    moved = ((image[u], image[v], d, w) for u, v, d, w in spec.edges)
    return Counter((u, v, d, w) if d or u <= v else (v, u, d, w) for u, v, d, w in moved)


def is_mapping(a, b, image):
    image = [image[v] for v in range(a.n)]
    return (
        sorted(image) == list(range(b.n))
        and all(a.labels[v] == b.labels[w] for v, w in enumerate(image))
        and edge_multiset(a, image) == edge_multiset(b)
    )


def brute_force_mappings(a, b):
    if a.n != b.n:
        return set()
    wanted = edge_multiset(b)
    return {
        image
        for image in permutations(range(a.n))
        if all(a.labels[v] == b.labels[w] for v, w in enumerate(image))
        and edge_multiset(a, image) == wanted
    }


def _coloured(spec, palette):
    """A simple graph with the same symmetry: each set of equal edges becomes a coloured path."""
    colours, edges = [("vertex", label) for label in spec.labels], []
    for (u, v, directed, label), count in edge_multiset(spec).items():
        middle = len(colours)
        colours.append(("edge", directed, u == v, label, count))
        edges.append((u, middle))
        if u != v and directed:
            colours.append(("arrow",))
            edges += [(middle, middle + 1), (middle + 1, v)]
        elif u != v:
            edges.append((middle, v))
    numbers = [palette.setdefault(colour, len(palette)) for colour in colours]
    return igraph.Graph(len(colours), edges, vertex_attrs={"colour": numbers})


def _same_component(g, h):
    ours, theirs = g.vs["colour"], h.vs["colour"]
    return sorted(ours) == sorted(theirs) and g.isomorphic_bliss(
        h, color1=ours, color2=theirs, sh1="fsm"
    )


def bliss_isomorphic(a, b):
    """Component by component, since bliss can hang on a union of like ones."""
    palette = {}
    ours, unmatched = (_coloured(spec, palette).decompose() for spec in (a, b))
    for g in ours:
        partner = next((i for i, h in enumerate(unmatched) if _same_component(g, h)), None)
        if partner is None:
            return False
        del unmatched[partner]
    return not unmatched


def bliss_classes(specs):
    classes = []
    for position, spec in enumerate(specs):
        alike = (c for c in classes if len(specs[c[0]].edges) == len(spec.edges))
        members = next((c for c in alike if bliss_isomorphic(specs[c[0]], spec)), None)
        if members is None:
            classes.append(members := [])
        members.append(position)
    return classes


def _group(g, colours, n):
    generators = g.automorphism_group(color=colours, sh="fsm")
    moves = [{v: w for v, w in enumerate(image[:n]) if v != w} for image in generators]
    return g.count_automorphisms(color=colours, sh="fsm"), orbits_of(n, moves)


def bliss_group(spec):
    """The order and the orbits."""
    return _group(_coloured(spec, {}), "colour", spec.n)


def bliss_plain_group(g):
    """As `bliss_group`, but faster, for a networkx graph on 0 to n - 1 with no parallel edges."""
    loops = [int(g.has_edge(v, v)) for v in range(len(g))]
    plain = igraph.Graph(len(g), [(u, v) for u, v in g.edges() if u != v], g.is_directed())
    return _group(plain, loops, len(g))


def orbits_of(n, generators):
    links = [pair for moves in generators for pair in moves.items()]
    return sorted(map(sorted, igraph.Graph(n, links).connected_components()))


def bliss_mappings(a, b):
    """Every mapping: one of bliss's, times the closure of its generators."""
    if not bliss_isomorphic(a, b):
        return set()
    palette = {}
    g, h = _coloured(a, palette), _coloured(b, palette)
    colours = {"color1": g.vs["colour"], "color2": h.vs["colour"]} if a.n else {}
    first = g.isomorphic_bliss(h, return_mapping_12=True, sh1="fsm", **colours)[1]
    generators = g.automorphism_group(color=colours.get("color1"), sh="fsm")
    images = [tuple(first[: a.n])]
    seen = set(images)
    for image in images:
        fresh = {tuple(image[v] for v in generator[: a.n]) for generator in generators} - seen
        seen |= fresh
        images += fresh
    return seen
