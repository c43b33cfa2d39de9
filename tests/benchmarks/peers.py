"""Each solver's way from two networkx graphs to an answer. None stands for "cannot do this"."""

from collections import Counter

import igraph
import networkx as nx
import pynauty
import rustworkx

import isohash


def same_element(a, b):
    return a["element"] == b["element"]


def same_bond(a, b):
    return a["bond"] == b["bond"]


def with_isohash(g, h, labelled):
    if labelled:
        return isohash.are_isomorphic(g, h, node_label="element", edge_label="bond")
    return isohash.are_isomorphic(g, h)


def with_vf2(g, h, labelled, edge_match=same_bond):
    return nx.is_isomorphic(g, h, *(same_element, edge_match) if labelled else ())


def with_vf2pp(g, h, labelled):
    return nx.vf2pp_is_isomorphic(g, h)


def with_rustworkx(g, h, labelled, edge_match=same_bond):
    a, b = (rustworkx.networkx_converter(x, keep_attributes=labelled) for x in (g, h))
    predicates = (same_element, edge_match) if labelled else (None, None)
    return rustworkx.is_isomorphic(a, b, *predicates, id_order=False)


def coloured(g, labelled, palette):
    """Edges and vertex colours. A label or a multiplicity other than 1 subdivides its edge."""
    number = {node: i for i, node in enumerate(g)}
    if labelled:
        colours = [palette.setdefault(x, len(palette)) for _, x in g.nodes(data="element")]
        marked = g.edges(data="bond")
    elif g.is_multigraph():
        colours = [palette.setdefault(None, 0)] * len(g)
        marked = [(u, v, count) for (u, v), count in Counter(g.edges()).items()]
    else:
        return [(number[u], number[v]) for u, v in g.edges()], [0] * len(g)
    edges = []
    for u, v, mark in marked:
        if mark == 1 and u != v:
            edges.append((number[u], number[v]))
        else:
            edges += [(number[u], len(colours)), (len(colours), number[v])]
            colours.append(palette.setdefault(mark, len(palette)))
    return edges, colours


def with_igraph(g, h, labelled):
    palette = {}
    (e1, c1), (e2, c2) = coloured(g, labelled, palette), coloured(h, labelled, palette)
    a, b = igraph.Graph(len(c1), e1, g.is_directed()), igraph.Graph(len(c2), e2, h.is_directed())
    return a.isomorphic_bliss(b, color1=c1, color2=c2)


def with_igraph_vf2(g, h, labelled, edge_match=same_bond):
    def convert(x):
        number = {node: i for i, node in enumerate(x)}
        edges = list(x.edges(data=True))
        ends = [(number[u], number[v]) for u, v, _ in edges]
        return igraph.Graph(len(x), ends), list(x.nodes.values()), [data for *_, data in edges]

    (a, our_nodes, our_edges), (b, their_nodes, their_edges) = convert(g), convert(h)
    return a.isomorphic_vf2(
        b,
        node_compat_fn=lambda _a, _b, v, w: same_element(our_nodes[v], their_nodes[w]),
        edge_compat_fn=lambda _a, _b, e, f: edge_match(our_edges[e], their_edges[f]),
    )


def _nauty_graph(edges, colours, directed):
    rows, cells = {}, {}
    for u, v in edges:
        rows.setdefault(u, []).append(v)
    for v, colour in enumerate(colours):
        cells.setdefault(colour, set()).add(v)
    return pynauty.Graph(len(colours), directed, rows, [cells[c] for c in sorted(cells)])


def with_pynauty(g, h, labelled):
    palette = {}
    (e1, c1), (e2, c2) = coloured(g, labelled, palette), coloured(h, labelled, palette)
    a, b = _nauty_graph(e1, c1, g.is_directed()), _nauty_graph(e2, c2, h.is_directed())
    return sorted(c1) == sorted(c2) and pynauty.certificate(a) == pynauty.certificate(b)


PEERS = {
    "VF2": with_vf2,
    "VF2++": with_vf2pp,
    "rustworkx": with_rustworkx,
    "pynauty": with_pynauty,
    "igraph": with_igraph,
}
