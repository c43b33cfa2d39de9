"""A networkx graph as other libraries hold it, and RDF graphs."""

from collections import defaultdict

import igraph
import networkx as nx
import rdflib
import rustworkx

EX = rdflib.Namespace("urn:example:")


def as_igraph(g):
    place = {node: v for v, node in enumerate(g)}
    result = igraph.Graph(len(g), [(place[u], place[v]) for u, v in g.edges()], g.is_directed())
    for items, dicts in ((result.vs, g.nodes.values()), (result.es, g.edges.values())):
        for name in {name for data in dicts for name in data}:
            items[name] = [data.get(name) for data in dicts]
    return result


def as_rustworkx(g, holes=False):
    """With `holes`, the node in place v has the index 2v + 1."""
    result, index = (rustworkx.PyDiGraph if g.is_directed() else rustworkx.PyGraph)(), {}
    spare = []
    for node, data in g.nodes(data=True):
        spare += [result.add_node(None)] if holes else []
        index[node] = result.add_node(data)
    for u, v, data in g.edges(data=True):
        result.add_edges_from([(spare[0], index[u], None)] if holes else [])
        result.add_edge(index[u], index[v], data)
    result.remove_nodes_from(spare)
    return result


def random_statements(rng, blanks, count):
    """Numbers stand for blank nodes."""
    literals = [rdflib.Literal("a"), rdflib.Literal("a", lang="en"), rdflib.Literal(1), EX.a]
    return [
        (
            rng.randrange(blanks) if rng.random() < 0.9 else EX.a,
            rng.choice([EX.p, EX.p, EX.q]),
            rng.randrange(blanks) if rng.random() < 0.7 else rng.choice(literals),
        )
        for _ in range(count)
    ]


def cycles_of_statements(*lengths):
    g = nx.disjoint_union_all(nx.cycle_graph(n, nx.DiGraph) for n in lengths)
    return [(u, EX.p, v) for u, v in g.edges()]


def as_rdf(statements, rng, kind=rdflib.Graph):
    """With fresh blank nodes, in a random order."""
    g, blanks = kind(), defaultdict(lambda: rdflib.BNode(f"b{rng.getrandbits(64)}"))
    for statement in rng.sample(statements, len(statements)):
        g.add(
            tuple(
                blanks[term] if type(term) is int else term
                for term in statement
                if term is not None
            )
        )
    return g
