"""A script in the caller's own nodes, edges and labels."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from isohash._core.graph.label_keys import label_value
from isohash.difference.costs import LABEL_STEP
from isohash.difference.problem import LabelTable
from isohash.difference.script import Script, oriented
from isohash.graph.rows import Row, members_of


@dataclass(frozen=True, kw_only=True)
class Edit:
    """One step from the first graph towards the second."""

    __module__ = "isohash"

    action: Literal["delete", "insert", "relabel"]
    part: Literal["node", "edge", "statement", "row"]
    old: Any = None
    """The first graph's node, edge (as its two ends), RDF statement or row. None if inserted."""
    new: Any = None
    """The same in the second graph. None if it is deleted."""
    old_label: Any = None
    """A row's label is the name of its relation."""
    new_label: Any = None
    directed: bool = False
    """Whether it is an edge from its first end to its second."""
    stereo: Literal["inverted", "added", "removed"] | None = None
    """What becomes of a stereocentre, or of a double bond's geometry."""
    cost: float = 1


def edit_nodes(edit: Edit) -> Sequence[Any]:
    """Those that it touches: in the second graph if it inserts, and else in the first."""
    place = edit.new if edit.action == "insert" else edit.old
    if edit.part == "row":
        return members_of(place)
    return [place] if edit.part == "node" else place if edit.part == "edge" else place[:3:2]


def edits_of(script: Script) -> Iterator[Edit]:
    problem = script.problem
    ours, theirs = problem.ours.graph._nodes, problem.theirs.graph._nodes
    for v, w, old, new in script.nodes:
        if (cost := script.node_cost(old, new)) or not problem.of_rdf:
            places = None if v is None else ours[v], None if w is None else theirs[w]
            yield _edit("node", places, (old, new), problem.node_labels, cost)
    yield from _inversions(script)
    for u, v, old, new in script.edges:
        yield _edge_edit(script, u, v, old, new)
    removal, addition = problem.statement_costs
    part: Any = "row" if problem.of_rows else "statement"
    for old, name in (_written(x, ours) for x in script.removed):
        yield Edit(action="delete", part=part, old=old, old_label=name, cost=removal)
    for new, name in (_written(x, theirs) for x in script.added):
        yield Edit(action="insert", part=part, new=new, new_label=name, cost=addition)


def _edit(
    part: Any,
    places: tuple[Any, Any],
    numbers: tuple[Any, Any],
    labels: LabelTable,
    cost: float,
    directed: bool = False,
) -> Edit:
    (old, new), (before, after) = places, numbers
    stereo: Any = None
    if before is not None and after is not None:
        change = labels.has_stereo(after) - labels.has_stereo(before)
        stereo = "inverted" if before == after else [None, "added", "removed"][change]
    return Edit(
        action="delete" if after is None else "insert" if before is None else "relabel",
        part=part,
        old=old,
        new=new,
        old_label=None if before is None else labels[before],
        new_label=None if after is None else labels[after],
        directed=directed,
        stereo=stereo,
        cost=cost,
    )


def _inversions(script: Script) -> Iterator[Edit]:
    problem = script.problem
    ours, theirs = problem.ours.graph._nodes, problem.theirs.graph._nodes
    source = problem.ours.incidence
    colours = source.colours() if script.inverted else []
    labels = {(u, v): label for u, v, _, label in (source.edges() if script.inverted else ())}
    of_node, of_edge = problem.inversion_costs
    for owner in script.inverted:
        old, new = tuple(ours[v] for v in owner), tuple(theirs[script.image[v]] for v in owner)
        if len(owner) == 1:
            yield _edit(
                "node", (*old, *new), (colours[owner[0]],) * 2, problem.node_labels, of_node
            )
        else:
            yield _edit(
                "edge", (old, new), (labels[owner[0], owner[1]],) * 2, problem.edge_labels, of_edge
            )


def _edge_edit(script: Script, u: int, v: int, old: int | None, new: int | None) -> Edit:
    problem, split = script.problem, script.split
    ours, theirs = problem.ours.graph._nodes, problem.theirs.graph._nodes
    u, v, kind = oriented(u, v, new if old is None else old)  # type: ignore[arg-type]
    before = None if old is None else (ours[u], ours[v])
    after = None
    if new is not None:
        after = tuple(theirs[x - split if x >= split else script.image[x]] for x in (u, v))
    numbers = None if old is None else old // LABEL_STEP, None if new is None else new // LABEL_STEP
    cost = script.edge_cost(old, new)
    edit = _edit(
        "edge", (before, after), numbers, problem.edge_labels, cost, kind % LABEL_STEP != 0
    )
    if not problem.of_rdf:
        return edit
    statements = _statement(edit.old, edit.old_label), _statement(edit.new, edit.new_label)
    return Edit(
        action=edit.action, part="statement", old=statements[0], new=statements[1], cost=cost
    )


def _statement(ends: Any, label: Any) -> tuple[Any, ...] | None:
    if ends is None:
        return None
    (subject, value), (predicate, graph) = ends, label
    return (subject, predicate, value) if graph is None else (subject, predicate, value, graph)


def _written(owner: Row | tuple[int, ...], nodes: Any) -> tuple[Any, Any]:
    """A row and its relation's name, or a statement's terms and None."""
    if isinstance(owner, Row):
        return owner.written(nodes), label_value(owner.name)
    return tuple(nodes[v] for v in owner), None
