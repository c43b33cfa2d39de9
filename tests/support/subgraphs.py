"""Patterns and hosts of every kind, and their mappings by plain backtracking."""

from collections import Counter
from functools import cache

import networkx as nx

from support import families
from support.oracles import edge_multiset
from support.specs import Spec


def _bundles(spec):
    bundles = [[()] * spec.n for _ in range(spec.n)]
    for u, v, directed, label in spec.edges:
        bundles[u][v] += (("out" if directed else "both", label),)
        if u != v:
            bundles[v][u] += (("in" if directed else "both", label),)
    return bundles


def brute_force_embeddings(pattern, host, induced, fixed=None):
    ours, theirs = _bundles(pattern), _bundles(host)

    @cache
    def fits(a, b):
        return Counter(a) == Counter(b) if induced else Counter(a) <= Counter(b)

    def extend(image):
        u = len(image)
        if u == pattern.n:
            yield image
            return
        for v in [fixed[u]] if u in (fixed or {}) else range(host.n):
            if v not in image and pattern.labels[u] == host.labels[v]:
                longer = (*image, v)
                if all(map(fits, ours[u], map(theirs[v].__getitem__, longer))):
                    yield from extend(longer)

    return extend(())


def occurrence(pattern, image):
    """Equal for two mappings exactly when they differ by an automorphism of the pattern."""
    nodes = frozenset(zip(image, pattern.labels, strict=True))
    return nodes, frozenset(edge_multiset(pattern, image).items())


def piece_of(host, size, rng):
    """Mostly connected, with some edges left out."""
    kept = rng.sample(range(host.n), min(1, size))
    while len(kept) < size:
        near = [b for e in host.edges for a, b in (e[:2], e[1::-1]) if a in kept and b not in kept]
        far = [v for v in range(host.n) if v not in kept]
        kept.append(rng.choice(near if near and rng.random() < 0.9 else far))
    share = rng.choice([1, 1, 0.8, 0.5])
    edges = [e for e in host.edges if e[0] in kept and e[1] in kept and rng.random() < share]
    edges = tuple((kept.index(u), kept.index(v), d, w) for u, v, d, w in edges)
    return Spec(tuple(host.labels[v] for v in kept), edges)


def _host(rng):
    kind = rng.randrange(4)
    if kind == 0:
        return families.random_spec(rng, rng.randint(0, 8))
    if kind == 1:
        g = nx.gnp_random_graph(rng.randint(5, 12), rng.uniform(0.15, 0.5), rng, rng.random() < 0.3)
        labels = rng.choice([1, 1, 2, 3])
        return Spec(tuple(rng.randrange(labels) for _ in g), Spec.of(g).edges)
    while (spec := families.tricky_spec(rng)).n > 13 or len(spec.edges) > 26:
        pass
    return spec


def random_case(rng, most=7):
    """A pattern and a host with few enough mappings to list."""
    while True:
        host = _host(rng)
        pattern = piece_of(host, min(host.n, rng.randint(0, most)), rng)
        pattern = (pattern if rng.random() < 0.6 else pattern.near_miss(rng)).scrambled(rng)
        lone = pattern.n - len(
            {v for edge in pattern.edges for v in edge[:2] if edge[0] != edge[1]}
        )
        if lone < 3 or host.n < 7:
            return pattern, host.scrambled(rng)
