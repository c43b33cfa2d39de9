"""Says in a user's words why two graphs are not isomorphic, from the plainest difference on."""

import reprlib
from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass
from heapq import nsmallest
from itertools import chain, groupby
from operator import itemgetter
from typing import Any

from isohash._core.graph.incidence import Incidence
from isohash._core.graph.label_keys import label_value
from isohash._core.isomorphism.engine import match, mixed_codes, seeded_classes
from isohash._core.runtime.call import Call
from isohash.graph.numbered import NumberedGraph
from isohash.graph.rows import has_rows, rows_of, shape_in_words
from isohash.question.pair import GraphPair

Values = Sequence[Hashable]

_DEEPEST_WITNESS = 12
_WITNESS_PASSES = 200  # the deeper generations may cost this many passes over the graphs


@dataclass(frozen=True)
class Difference:
    """A sentence, and the vertices of each graph that it is about."""

    text: str
    vertices: tuple[Sequence[int], Sequence[int]] = ((), ())


def explain(pair: GraphPair) -> Difference:
    """Why a pair that the matcher refused has no mapping."""
    if of_rows := has_rows(pair.first) or has_rows(pair.second):
        checks = [_row_counts, _labels, _pinned_labels]
    elif pair.first._has_auxiliary() or pair.second._has_auxiliary():
        return _explain_without_auxiliary(pair)
    else:
        checks = [_counts, _degrees, _labels, _pinned_labels, _neighbourhoods]
    for check in (_node_counts, *checks, _patterns, _refined_classes):
        for difference in check(pair):
            return difference
        pair.call.check()
    wanted = (
        "extends `fixed`" if pair.pins else f"keeps every {'row' if of_rows else 'edge'} and label"
    )
    if pair.predicates is not None:
        wanted += " and satisfies `node_match` and `edge_match`"
    return Difference(f"an exhaustive search found no mapping that {wanted}")


def _explain_without_auxiliary(pair: GraphPair) -> Difference:
    bare = pair.without_auxiliary()
    if match(bare.call, bare.source, bare.target) is None:
        return explain(bare)
    if pair.first._directed:
        return Difference("they differ in statements whose predicate or graph is a blank node")
    return Difference(
        "the atoms and bonds match, but not the stereochemistry or a fragment's marks"
    )


def tally(what: str, ours: int, theirs: int) -> str:
    return f"{what}: {ours} in the first graph, {theirs} in the second"


def _node_counts(pair: GraphPair) -> Iterator[Difference]:
    if len(pair.first) != len(pair.second):
        yield Difference(tally("nodes", len(pair.first), len(pair.second)))


def _row_counts(pair: GraphPair) -> Iterator[Difference]:
    """If these agree, so do the counts of the auxiliary vertices and edges by their labels."""
    sides = rows_of(pair.first, pair.call), rows_of(pair.second, pair.call)
    for what, listed in (("rows", Counter.elements), ("distinct rows", iter)):
        ours, theirs = ([row[:2] for row in listed(rows)] for rows in sides)
        for (name, shape), here, there in _uneven(pair.call, ours, theirs):
            kind = f"{what} of {_shown(name)} with {shape_in_words(shape)}"
            yield Difference(tally(kind, here, there))


def _counts(pair: GraphPair) -> Iterator[Difference]:
    if pair.source.edge_count != pair.target.edge_count:
        yield Difference(tally("edges", pair.source.edge_count, pair.target.edge_count))
    ours, theirs = _edge_counts(pair.call, pair.first), _edge_counts(pair.call, pair.second)
    for what in ours:
        if ours[what] != theirs[what]:
            yield Difference(tally(what, ours[what], theirs[what]))


def _edge_counts(call: Call, graph: NumberedGraph) -> dict[str, int]:
    directed = loops = repeats = 0
    for u, edges in groupby(graph._incidence.edges(call), itemgetter(0)):
        far_ends = [(v, is_arc) for _, v, is_arc, _ in edges]
        directed += sum(is_arc for _, is_arc in far_ends)
        loops += far_ends.count((u, False)) + far_ends.count((u, True))
        repeats += len(far_ends) - len(set(far_ends))
    return {"directed edges": directed, "self-loops": loops, "repeated edges": repeats}


def _uneven(call: Call, ours: Values, theirs: Values) -> Iterator[tuple[Any, int, int]]:
    """The rarest value that the two lists hold unequally often, and its two counts."""
    here, there = Counter(call.paced(ours)), Counter(call.paced(theirs))
    values = call.paced(chain(here, there))
    uneven = (x for x in values if here[x] != there[x])
    rarest = nsmallest(
        1, uneven, lambda x: (min(here[x], there[x]), not here[x], max(here[x], there[x]))
    )
    return ((x, here[x], there[x]) for x in rarest)


def _uneven_vertices(
    call: Call, ours: Values, theirs: Values, describe: Callable[[Any], str]
) -> Iterator[Difference]:
    for value, here, there in _uneven(call, ours, theirs):
        sides = call.paced(ours), call.paced(theirs)
        first, second = ([v for v, x in enumerate(side) if x == value] for side in sides)
        yield Difference(tally(describe(value), here, there), (first, second))


def _degrees(pair: GraphPair) -> Iterator[Difference]:
    def describe(degrees: tuple[int, int, int]) -> str:
        undirected, outgoing, incoming = degrees
        parts = [f"degree {undirected}"] if undirected or not outgoing + incoming else []
        parts += [f"out-degree {outgoing} and in-degree {incoming}"] if outgoing + incoming else []
        return "nodes of " + ", ".join(parts)

    ours, theirs = (_degree_triples(pair.call, graph) for graph in (pair.first, pair.second))
    return _uneven_vertices(pair.call, ours, theirs, describe)


def _degree_triples(call: Call, graph: NumberedGraph) -> list[tuple[int, ...]]:
    undirected, outgoing, incoming = ([0] * len(graph) for _ in range(3))
    for u, v, directed, _ in graph._incidence.edges(call):
        (outgoing if directed else undirected)[u] += 1
        (incoming if directed else undirected)[v] += 1
    return list(zip(call.paced(undirected), outgoing, incoming, strict=True))


def _labels(pair: GraphPair) -> Iterator[Difference]:
    call, graphs = pair.call, (pair.first, pair.second)
    ours, theirs = ([g._node_keys[c] for c in call.paced(g._incidence.colours())] for g in graphs)
    yield from _uneven_vertices(call, ours, theirs, lambda key: f"nodes labelled {_shown(key)}")
    ours, theirs = ([g._edge_keys[label] for *_, label in g._incidence.edges(call)] for g in graphs)
    for key, here, there in _uneven(call, ours, theirs):
        first, second = (_ends_of_edges_labelled(call, g, key) for g in graphs)
        yield Difference(tally(f"edges labelled {_shown(key)}", here, there), (first, second))


def _shown(key: Any) -> str:
    return reprlib.repr(label_value(key))


def _ends_of_edges_labelled(call: Call, graph: NumberedGraph, key: Any) -> list[int]:
    edges = graph._incidence.edges(call)
    return sorted({v for *ends, _, label in edges if graph._edge_keys[label] == key for v in ends})


def _neighbourhoods(pair: GraphPair) -> Iterator[Difference]:
    call, size = pair.call, len(pair.first) + pair.source.edge_count
    budget = call.work() + _WITNESS_PASSES * size + 1_000_000
    largest_pass = sum(sum(triple) ** 2 for triple in call.paced(_degree_triples(call, pair.first)))
    for depth in range(2, _DEEPEST_WITNESS + 1):
        if depth > 2 and call.work() + largest_pass > budget:
            return
        before = call.work()
        ours, theirs = (mixed_codes(call, side, depth) for side in (pair.source, pair.target))
        for difference in _uneven_vertices(call, ours, theirs, str):
            yield _about_witness(pair, difference, f"neighbourhood at depth {depth}")
        spent = call.work() - before
        largest_pass = max(largest_pass, spent * max(2, 2 * pair.source.edge_count // size))


def _about_witness(pair: GraphPair, difference: Difference, feature: str) -> Difference:
    ours, theirs = difference.vertices
    if len(ours) > len(theirs):
        node, here, there = pair.first._nodes[ours[0]], "first", "second"
    else:
        node, here, there = pair.second._nodes[theirs[0]], "second", "first"
    subject = f"the {feature} of node {reprlib.repr(node)} of the {here} graph"
    if ours and theirs:
        return Difference(
            tally(f"nodes that share {subject}", len(ours), len(theirs)), (ours, theirs)
        )
    return Difference(f"{subject} has no counterpart in the {there}", (ours, theirs))


def _pinned_labels(pair: GraphPair) -> Iterator[Difference]:
    ours, theirs = pair.source.colours(), pair.target.colours()
    for v, w in pair.pins.items():
        if ours[v] != theirs[w]:
            node, image = reprlib.repr(pair.first._nodes[v]), reprlib.repr(pair.second._nodes[w])
            yield Difference(f"`fixed` maps {node} to {image}, whose label differs", ([v], [w]))


def _patterns(pair: GraphPair) -> Iterator[Difference]:
    marks = ("rows" if has_rows(pair.first) else "labels") + " and fixed nodes" * bool(pair.pins)
    ours, theirs = pair.source.colours(), pair.target.colours()
    call = pair.call
    for depth in range(1, 1 + min(_DEEPEST_WITNESS, 2_000_000 // (1 + pair.source.edge_count))):
        numbers: dict[Any, int] = {}
        classes = len(set(ours))
        ours = _recoloured(call, pair.source, ours, numbers)
        theirs = _recoloured(call, pair.target, theirs, numbers)
        of_nodes = ours[: len(pair.first)], theirs[: len(pair.second)]
        for difference in _uneven_vertices(call, *of_nodes, str):
            yield _about_witness(pair, difference, f"pattern of {marks} within distance {depth}")
        if len(numbers) == classes:
            return


def _refined_classes(pair: GraphPair) -> Iterator[Difference]:
    ours, theirs = (seeded_classes(pair.call, side) for side in (pair.source, pair.target))
    if ours.invariant != theirs.invariant:
        yield Difference("splitting the nodes by their neighbours' classes gives different classes")


def _recoloured(
    call: Call, incidence: Incidence, colours: list[int], numbers: dict[Any, int]
) -> list[int]:
    around: list[list[tuple[int, int, int]]] = [[] for _ in call.paced(colours)]
    for u, v, directed, label in incidence.edges(call):
        around[u].append((directed, label, colours[v]))
        around[v].append((-directed, label, colours[u]))
    views = ((colour, *sorted(seen)) for colour, seen in zip(colours, around, strict=True))
    return [numbers.setdefault(view, len(numbers)) for view in call.paced(views)]
