"""Of the mappings that differ by an automorphism of the pattern, the one that ISMAGS gives."""

from isohash._core.graph.incidence import Incidence
from isohash._core.runtime.call import Call
from isohash.identity.factored_group import FactoredGroup, Moves

_MOST_LEVELS = 100  # past so many symmetric nodes, any representative will do
Tree = dict[int, tuple[Moves, int] | None]  # per vertex of an orbit: a generator, and its preimage


class LeastImages:
    def __init__(self, pattern: Incidence) -> None:
        self.levels: list[Tree] = []
        group = FactoredGroup(call := Call(), pattern)
        while len(self.levels) < _MOST_LEVELS and (generators := group.generators()):
            base = min(v for moves in generators for v in moves if moves[v] != v)
            self.levels.append(_orbit_tree(base, generators))
            group = group.stabiliser(call, [base])

    def least(self, image: list[int]) -> list[int]:
        """In the order of the pattern's vertices. -1, for one that is left out, counts as last."""
        for tree in self.levels:
            step = tree[min((image[v] < 0, image[v], v) for v in tree)[-1]]
            while step is not None:
                moves, previous = step
                image = [image[moves.get(v, v)] for v in range(len(image))]
                step = tree[previous]
        return image


def _orbit_tree(base: int, generators: list[Moves]) -> Tree:
    tree: Tree = {base: None}
    for v in (reached := [base]):
        for moves in generators:
            if (w := moves.get(v, v)) not in tree:
                tree[w] = moves, v
                reached.append(w)
    return tree
