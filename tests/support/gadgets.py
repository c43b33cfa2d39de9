"""Seeded graphs whose groups have a closed form, and graphs that only look as if they had."""

from itertools import product

from support.specs import Spec


class _Builder:
    def __init__(self, rng):
        self.rng, self.labels, self.edges = rng, [], []
        self.kinds = rng.choice([[(False, 0)], [(False, 0), (True, 0), (False, 1)]])

    def cell(self, size):
        start = len(self.labels)
        self.labels += [start] * size
        return range(start, start + size)

    def join(self, pairs):
        kind = self.rng.choice(self.kinds)
        self.edges += [(u, v, *kind) for u, v in pairs]

    def gadget(self, feet, rows):
        """A vertex for each row, joined to the sides of the feet that the row names."""
        cell = self.cell(len(rows))
        for i, foot in enumerate(feet):
            self.join((v, foot[row[i]]) for v, row in zip(cell, rows, strict=True))
        return cell

    def equation(self, feet):
        total = self.rng.randrange(2)
        rows = [row for row in product((0, 1), repeat=len(feet)) if sum(row) % 2 == total]
        self.gadget(feet, rows)

    def tangle(self, feet):
        """Two cubes over the feet, linked in a way that is seldom linear."""
        rows = list(product((0, 1), repeat=3))
        a, b = (self.gadget(self.rng.sample(feet, 3), rows) for _ in range(2))
        shuffled = self.rng.sample(b, 8)
        if self.rng.random() < 0.5:
            self.join(zip(a, shuffled, strict=True))
        else:  # only the labels tell
            self.edges += [(u, v, False, v == shuffled[u - a[0]]) for u in a for v in b]

    def carry(self, feet):
        """A directed square over a foot, which turns by a quarter when the foot flips."""
        square = self.gadget([self.rng.choice(feet)], [(0,), (1,)] * 2)
        self.edges += [(square[i - 1], square[i], True, 0) for i in range(4)]


def parity_system(rng):
    """Pairs of feet under parity gadgets, at times with a part that is no linear condition."""
    b = _Builder(rng)
    feet = [b.cell(2) for _ in range(rng.randint(6, 14))]
    for _ in range(rng.randint(len(feet) // 2, len(feet))):
        b.equation(rng.sample(feet, rng.choice([3, 3, 3, 4, 5])))
    for spoil in rng.choices([b.tangle, b.carry], k=rng.choice([0, 0, 1, 2])):
        spoil(feet)
    colours = rng.choice([1, 3, len(b.labels), len(b.labels)])
    return Spec(tuple(label % colours for label in b.labels), tuple(b.edges))


def necklace(rng):
    """A ring that repeats a motif of beads and links, often mirrored, with tails on some beads."""
    beads = [rng.randrange(3) for _ in range(rng.randint(1, 4))]
    links = [rng.choice(rng.choice([[0], [0, 1], [0, 1, 2, -2]])) for _ in beads]
    motif = [x for pair in zip(beads, links, strict=True) for x in pair]
    if rng.random() < 0.6:
        mirrored = [-x if i % 2 and abs(x) == 2 else x for i, x in enumerate(motif)]
        motif += mirrored[-2:0:-1] if rng.random() < 0.5 else [0, *mirrored[:0:-1]]
        motif += [0] * (len(motif) % 2)
    motif *= rng.randint(1, 4)
    n, tailed = len(motif) // 2, rng.random() < 0.5
    labels, edges = motif[::2], []
    for v, link in enumerate(motif[1::2]):
        ends = ((v + 1) % n, v) if link < 0 else (v, (v + 1) % n)
        edges.append((*ends, abs(link) == 2, link % 2))
    for v in range(n if tailed else 0):
        edges += [(v, len(labels) + i, False, 0) for i in range(labels[v])]
        labels += [0] * labels[v]
        labels[v] = 0
    return Spec(tuple(labels), tuple(edges))
