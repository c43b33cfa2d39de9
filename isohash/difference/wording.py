"""An edit as one line of text."""

from functools import cached_property
from itertools import zip_longest
from typing import Any

from isohash._core.graph.label_keys import label_value
from isohash.difference.edits import Edit, edit_nodes
from isohash.graph.labelling import BIADJACENCY, NO_LABELS, Labelling
from isohash.graph.numbered import NumberedGraph
from isohash.graph.printable import plain
from isohash.graph.rows import renamed

SIGNS = {"delete": "-", "insert": "+", "relabel": "~"}
_ORDERS = {1: "single", 2: "double", 3: "triple", 4: "quadruple", 1.5: "aromatic"}
_LONGEST_LABEL, _CONTEXT = 60, 15  # characters
_LONGEST_CAPTION = 30
# What `show` names, as text, by graph and vertex. A node without it has None.
Captions = list[list[str | None]] | None


class Wording:
    def __init__(
        self,
        graphs: tuple[NumberedGraph, NumberedGraph],
        mapping: dict[Any, Any],
        captions: Captions = None,
    ) -> None:
        self.graphs, self.mapping, self.captions = graphs, mapping, captions
        self.labellings = [graph._labelling or Labelling() for graph in graphs]
        self.of_molecules = all(labelling.molecule for labelling in self.labellings)
        self.of_matrices = all(labelling.nodes.kind == BIADJACENCY for labelling in self.labellings)
        self.of_rdf = all(x.by_default and not x.molecule for x in self.labellings)

    @cached_property
    def preimage(self) -> dict[Any, Any]:
        return {image: node for node, image in self.mapping.items()}

    def line(self, edit: Edit) -> str:
        if edit.part == "statement":
            new = edit.new and [self.preimage.get(term, term) for term in edit.new]
            statements = [" ".join(map(self.term, x)) for x in (edit.old, new) if x is not None]
            return plain(f"{SIGNS[edit.action]} {' => '.join(statements)} .")
        if edit.part == "row":
            name = edit.new_label if edit.old is None else edit.old_label
            return plain(
                f"{SIGNS[edit.action]} row {self.own_place(edit)}: {name!r}{self.elsewhere(edit)}"
            )
        noun = {"node": "atom", "edge": "bond"}[edit.part] if self.of_molecules else edit.part
        place = self.own_place(edit)
        change = self.change(edit)
        return plain(
            f"{SIGNS[edit.action]} {noun} {place}{change and ': '}{change}{self.elsewhere(edit)}"
        )

    def change(self, edit: Edit) -> str:
        """Its labels before and after."""
        labels = [] if edit.action == "insert" else [edit.old_label]
        labels += [] if edit.action == "delete" else [edit.new_label]
        origins = {x.nodes if edit.part == "node" else x.edges for x in self.labellings}
        is_bare = origins == {NO_LABELS} and all(label is None for label in labels)
        is_bare |= edit.part == "node" and self.of_matrices and all(x[1] is None for x in labels)
        words = [] if is_bare else _excerpts([self.label(edit.part, x) for x in labels])
        if edit.stereo is None and len(words) == 2 and words[0] == words[1]:
            return f"{words[0]}, but the attributes differ"
        if edit.stereo is None:
            return " => ".join(words)
        return ", ".join(filter(None, [" => ".join(dict.fromkeys(words)), f"stereo {edit.stereo}"]))

    def label(self, part: str, label: Any) -> str:
        if self.of_molecules and part == "edge" and isinstance(label, (int, float)):
            return _ORDERS.get(label, str(label))
        if self.of_matrices and part == "node":  # its name says its side
            return "" if label[1] is None else repr(label[1])
        is_atom = self.of_molecules and "atom" in self.labellings[0].nodes.names
        if (
            is_atom
            and part == "node"
            and type(label) is tuple
            and len(label) == 5
            and type(label[0]) is str
        ):
            return _atom(*label)
        return repr(label)

    def term(self, term: Any) -> str:
        try:
            return str(term.n3())
        except Exception:  # rdflib refuses to write an IRI with a space in it
            return repr(term)

    def own_place(self, edit: Edit) -> str:
        """An edge's ends have their labels beside them. A node's follows anyway."""
        side, place = (1, edit.new) if edit.action == "insert" else (0, edit.old)
        if edit.part == "row":
            return repr(place)
        if edit.part == "node":
            return self.named(side, place, with_label=False)
        return (" -> " if edit.directed else " -- ").join(self.named(side, end) for end in place)

    def named(self, side: int, node: Any, with_label: bool = True) -> str:
        """A node of the first graph or of the second, with its caption or else its label."""
        if self.of_rdf:
            return self.term(node)
        graph = self.graphs[side]
        text = self.captions[side][graph._vertex_of(node)] if self.captions else None
        if text is None and with_label and self.labellings[side].nodes != NO_LABELS:
            label = label_value(graph._node_keys[self.colours[side][graph._vertex_of(node)]])
            text = label if type(label) is str else self.label("node", label) or None
        if text is not None and len(text) > _LONGEST_CAPTION:
            text = f"{text[:_LONGEST_CAPTION]}..."
        return repr(node) if text is None else f"{node!r} [{text}]"

    @cached_property
    def colours(self) -> list[list[int]]:
        return [graph._incidence.colours() for graph in self.graphs]

    def place(self, edit: Edit, place: Any) -> str:
        if edit.part != "edge":
            return repr(place)
        return (" -> " if edit.directed else " -- ").join(map(repr, place))

    def elsewhere(self, edit: Edit) -> str:
        """The same place by the other graph's names, if it has it and they differ."""
        if edit.action == "relabel":
            own, other = edit.old, edit.new
        else:
            own, names = (
                (edit.old, self.mapping) if edit.action == "delete" else (edit.new, self.preimage)
            )
            known = edit.part != "node" and all(end in names for end in edit_nodes(edit))
            other = renamed(own, names) if known else own
        which = "first" if edit.action == "insert" else "second"
        return "" if other == own else f"  ({self.place(edit, other)} in the {which} graph)"


def _excerpts(labels: list[str]) -> list[str]:
    """Long ones are shown from a little before the first place where they differ."""
    if all(len(label) <= _LONGEST_LABEL for label in labels):
        return labels
    differences = (i for i, letters in enumerate(zip_longest(*labels)) if len(set(letters)) > 1)
    start = max(0, next(differences, 0) - _CONTEXT)
    end = start + _LONGEST_LABEL
    return [f"{'...' * (start > 0)}{x[start:end]}{'...' * (len(x) > end)}" for x in labels]


def _atom(element: str, charge: int, isotope: int, hydrogens: int, radicals: int) -> str:
    """Much as in SMILES."""
    text = f"{isotope or ''}{element}{'H' * (hydrogens > 0)}{hydrogens if hydrogens > 1 else ''}"
    return (
        text
        + (f"{charge:+}".replace("1", "") if abs(charge) == 1 else f"{charge:+}" * bool(charge))
        + "." * radicals
    )
