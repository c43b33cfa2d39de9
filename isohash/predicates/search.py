"""Searches for what the colours leave open. It assumes nothing about answers it has not seen."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any

from isohash._core.predicates.class_splits import Split
from isohash._core.predicates.verdicts import Verdicts
from isohash.predicates.assignment import Assignment, Task, complete
from isohash.predicates.colouring import THOROUGH, Colouring, settle
from isohash.predicates.components import Component, Decomposition, cut
from isohash.predicates.value_graph import Rules, ValueGraph

Image = list[int] | None


def solve(rules: Rules, ours: ValueGraph, theirs: ValueGraph) -> Task[Image]:
    """An isomorphism that the predicates allow, or None."""
    colouring = settle(rules, ours, theirs)
    if colouring is not None and not colouring.is_asked():
        guessed = settle(rules, colouring.ours, colouring.theirs, guess=True)
        image = guessed.match_colours() if guessed else None
        if image is not None and rules.allow(ours, theirs, image):
            return image
        colouring = settle(rules, colouring.ours, colouring.theirs, THOROUGH)
    image = colouring.match_colours() if colouring else None
    if (
        colouring is None
        or image is None
        or colouring.is_settled()
        or rules.allow(ours, theirs, image)
    ):
        return image
    return (yield from _solve_unsettled(colouring))


def _solve_unsettled(colouring: Colouring) -> Task[Image]:
    if not (yield from _can_share_out(colouring)):
        return None
    ours = cut(colouring, colouring.ours)
    if not ours.is_whole(colouring.ours):
        return (yield from _solve_parts(colouring, ours, cut(colouring, colouring.theirs)))
    for views in colouring.branches():
        image: Image = yield solve(colouring.rules, *views)
        if image is not None:
            return image
    return None


def _can_share_out(colouring: Colouring) -> Task[bool]:
    """Whether each unsettled colour's values can be paired off at all."""
    rules, ours, theirs = colouring.rules, colouring.ours, colouring.theirs
    if not (yield from _pair_off(rules.nodes, colouring.nodes, ours.values, theirs.values)):
        return False
    if rules.links is None or colouring.links is None:
        return True
    return (
        yield from _pair_off(rules.links, colouring.links, ours.link_values, theirs.link_values)
    )


def _pair_off(verdicts: Verdicts, split: Split, ours: list[int], theirs: list[int]) -> Task[bool]:
    def fits(a: int, b: int) -> Task[bool]:
        yield from ()
        return bool(verdicts.allow(a, b))

    tallies = {
        colour: (Counter[int](), Counter[int]()) for colour in split.unsettled - split.unasked
    }
    for side, (colours, values) in enumerate([(split.ours, ours), (split.theirs, theirs)]):
        for colour, value in zip(colours, values, strict=True):
            if colour in tallies:
                tallies[colour][side][value] += 1
    for supply, demand in tallies.values():
        if (yield from Assignment(supply, demand, fits).solve()) is None:
            return False
    return True


def _solve_parts(colouring: Colouring, ours: Decomposition, theirs: Decomposition) -> Task[Image]:
    """The colours are known to match, so both cuts have the same kinds of parts."""
    image = [0] * len(colouring.ours.colours)
    groups = [(alike, theirs.unsettled[key]) for key, alike in ours.unsettled.items()]
    for our_parts, their_parts in [*groups, ([ours.settled], [theirs.settled])]:
        moves = yield from _pair_parts(colouring, our_parts, their_parts)
        if moves is None:
            return None
        for v, w in moves:
            image[v] = w
    return image


def _copies(view: ValueGraph, parts: list[Component]) -> list[tuple[ValueGraph, list[Component]]]:
    """Parts that are equal as written need to be solved only once."""
    found: dict[Any, tuple[ValueGraph, list[Component]]] = {}
    for part in parts:
        small = view.part(part.vertices, part.links)
        links = frozenset(zip(small.links, small.link_colours, small.link_values, strict=True))
        found.setdefault((tuple(small.values), links), (small, []))[1].append(part)
    return list(found.values())


def _pair_parts(
    colouring: Colouring, our_parts: list[Component], their_parts: list[Component]
) -> Task[list[tuple[int, int]] | None]:
    ours, theirs = _copies(colouring.ours, our_parts), _copies(colouring.theirs, their_parts)
    images: defaultdict[int, dict[int, Image]] = defaultdict(dict)

    def fits(a: int, b: int) -> Task[bool]:
        if not _might_fit(colouring.rules, ours[a][0], theirs[b][0]):
            return False
        if b not in images[a]:
            images[a][b] = yield solve(colouring.rules, ours[a][0], theirs[b][0])
        return images[a][b] is not None

    supply, demand = ({i: len(parts) for i, (_, parts) in enumerate(s)} for s in (ours, theirs))
    pairs = yield from Assignment(supply, demand, fits).solve()
    if pairs is None:
        return None
    moves: list[tuple[int, int]] = []
    for a, b in pairs:
        sources, targets = ours[a][1].pop().vertices, theirs[b][1].pop().vertices
        moves += zip(sources, [targets[w] for w in images[a][b] or ()], strict=True)
    return moves


def _might_fit(rules: Rules, ours: ValueGraph, theirs: ValueGraph) -> bool:
    """Spares the smallest parts, which come in the greatest numbers, a search each."""
    if len(ours.colours) == 1:
        return bool(rules.nodes.allow(ours.values[0], theirs.values[0]))
    if len(ours.links) == 1 and rules.links is not None:
        return bool(rules.links.allow(ours.link_values[0], theirs.link_values[0]))
    return True


def settled_cases(
    rules: Rules, ours: ValueGraph, theirs: ValueGraph
) -> Iterator[tuple[Colouring, list[int]]]:
    """Settled colourings that divide the allowed mappings among them, each with one mapping."""
    stack = [iter([(ours, theirs)])]
    while stack:
        views = next(stack[-1], None)
        colouring = views and settle(rules, *views)
        if colouring and not colouring.is_asked():
            colouring = settle(rules, colouring.ours, colouring.theirs, THOROUGH)
        if views is None:
            stack.pop()
        elif colouring and colouring.is_settled():
            if (image := colouring.match_colours()) is not None:
                yield colouring, image
        elif colouring and complete(solve(rules, colouring.ours, colouring.theirs)) is not None:
            stack.append(colouring.branches())
