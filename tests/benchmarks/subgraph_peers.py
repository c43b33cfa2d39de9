"""Each solver's answers to a row of pattern-in-host questions. A peer converts each graph once."""

from dataclasses import dataclass
from functools import cache

import igraph
import networkx as nx
import rustworkx

import isohash


@dataclass
class Question:
    pattern: nx.Graph
    host: nx.Graph
    node_label: str | None = None
    edge_label: str | None = None
    induced: bool = False
    count: bool = False


def _same(name):
    return name and (lambda a, b: a[name] == b[name])


def with_isohash(questions):
    """Plain calls, so each reads its two graphs again."""
    return sum(
        (isohash.count_subgraphs if q.count else isohash.is_subgraph)(
            q.pattern, q.host, induced=q.induced, node_label=q.node_label, edge_label=q.edge_label
        )
        for q in questions
    )


def with_isohash_prepared(questions):
    prepare = cache(isohash.Graph.from_networkx)
    return sum(
        isohash.is_subgraph(
            prepare(q.pattern, q.node_label, q.edge_label),
            prepare(q.host, q.node_label, q.edge_label),
        )
        for q in questions
    )


def one_at_a_time(solver, questions):
    return sum(solver([question]) for question in questions)


def with_networkx(questions):
    def answer(q):
        kind = (
            nx.isomorphism.DiGraphMatcher if q.host.is_directed() else nx.isomorphism.GraphMatcher
        )
        matcher = kind(q.host, q.pattern, _same(q.node_label), _same(q.edge_label))
        found = (
            matcher.subgraph_isomorphisms_iter()
            if q.induced
            else matcher.subgraph_monomorphisms_iter()
        )
        return sum(1 for _ in found) if q.count else next(found, None) is not None

    return sum(map(answer, questions))


def with_rustworkx(questions):
    convert = cache(lambda g, labelled: rustworkx.networkx_converter(g, keep_attributes=labelled))

    def answer(q):
        graphs = (convert(g, q.node_label is not None) for g in (q.host, q.pattern))
        arguments = *graphs, _same(q.node_label), _same(q.edge_label)
        if not q.count:
            return rustworkx.is_subgraph_isomorphic(*arguments, id_order=False, induced=q.induced)
        found = rustworkx.vf2_mapping(*arguments, id_order=False, subgraph=True, induced=q.induced)
        return sum(1 for _ in found)

    return sum(map(answer, questions))


def _igraph_converter():
    palette = {}

    @cache
    def convert(g):
        number = {node: i for i, node in enumerate(g)}
        return igraph.Graph(len(g), [(number[u], number[v]) for u, v in g.edges()], g.is_directed())

    @cache
    def colours(g, part, name):
        items = g.nodes(data=name) if part == "node" else g.edges(data=name)
        return name and [palette.setdefault(item[-1], len(palette)) for item in items]

    return convert, colours


def with_igraph_vf2(questions):
    convert, colours = _igraph_converter()

    def answer(q):
        host = convert(q.host)
        search = host.count_subisomorphisms_vf2 if q.count else host.subisomorphic_vf2
        nodes = [colours(g, "node", q.node_label) for g in (q.host, q.pattern)]
        edges = [colours(g, "edge", q.edge_label) for g in (q.host, q.pattern)]
        return search(convert(q.pattern), *nodes, *edges)

    return sum(map(answer, questions))


def with_igraph_lad(questions):
    convert, colours = _igraph_converter()

    def answer(q):
        host, domains = convert(q.host), None
        if q.node_label:
            theirs, ours = (colours(g, "node", q.node_label) for g in (q.host, q.pattern))
            domains = [[v for v, c in enumerate(theirs) if c == colour] for colour in ours]
        if q.count:
            return len(host.get_subisomorphisms_lad(convert(q.pattern), domains, q.induced))
        return host.subisomorphic_lad(convert(q.pattern), domains, q.induced)

    return sum(map(answer, questions))


def peers_for(questions):
    """None for a peer that lacks induced matching or edge labels."""
    return {
        "networkx": with_networkx,
        "rustworkx": with_rustworkx,
        "igraph VF2": None if any(q.induced for q in questions) else with_igraph_vf2,
        "igraph LAD": None if any(q.edge_label for q in questions) else with_igraph_lad,
    }
