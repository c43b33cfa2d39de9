"""A simple matcher for nearly equal graphs, in plain Python, as a yardstick for `diff`."""

from collections import Counter, defaultdict, deque


def baseline(g1, g2, hub=50, depths=(16, 8, 4, 2, 1, 0)):
    """A mapping: anchor on hashes that occur once on each side, and grow greedily without repair.

    Nodes of more than `hub` neighbours keep their first hash, so that an edit at one spoils little.
    """
    names, n1 = [*g1, *g2], len(g1)  # both graphs in one numbering; side = (v >= n1)
    adj, label, kinds = [], [], {}
    for g, start in ((g1, 0), (g2, n1)):
        index, near = {v: i for i, v in enumerate(g, start)}, {v: defaultdict(list) for v in g}
        for u, v, x in g.edges(data="label"):
            near[u][index[v]].append((0, x))
            near[v][index[u]].append((int(g.is_directed()), x))
        for v, x in g.nodes(data="label"):
            adj.append(
                [
                    (w, kinds.setdefault(tuple(sorted(bag)), len(kinds)))
                    for w, bag in near[v].items()
                ]
            )
            label.append(kinds.setdefault(x, len(kinds)))
    everyone, colour, levels = range(len(adj)), label, [label, [0] * len(adj)]
    for depth in range(1, depths[0] + 1):
        colour = [
            hash((c, *sorted([colour[w] + k for w, k in a]))) if len(a) <= hub else hash((c,))
            for c, a in zip(colour, adj, strict=False)
        ]
        if depth in depths:
            levels.insert(0, colour)  # deepest first; the last two are the label alone, and nothing

    def unique(colour):
        groups = defaultdict(list)
        for v in everyone:
            groups[colour[v]].append(v)
        return [group for group in groups.values() if len(group) == 2 and group[0] < n1 <= group[1]]

    anchors, mate = [unique(colour) for colour in levels[:-1]], {}
    for u, v in next(
        filter(None, anchors), []
    ):  # the deepest anchors at once; the others when growth stalls
        mate[u], mate[v] = v, u

    # At each level, unmatched nodes are classed by hash and by the matched pairs that they touch.
    touch = [sum(hash((min(w, mate[w]), k)) for w, k in adj[v] if w in mate) for v in everyone]
    classes = [defaultdict(lambda: ({}, {})) for _ in levels]
    sure, guesses = [deque() for _ in levels], [[] for _ in levels]

    def file(v, present):
        for i, colour in enumerate(levels):
            sides = classes[i][touch[v], colour[v]]
            if present:
                sides[v >= n1][v] = None
            else:
                del sides[v >= n1][v]
            if sides[0] and sides[1]:
                (sure if len(sides[0]) == len(sides[1]) == 1 else guesses)[i].append(sides)
            elif not sides[0] and not sides[1]:
                del classes[i][touch[v], colour[v]]

    def match(u, v):
        mate[u], mate[v] = v, u
        for x in (u, v):
            if touch[x]:
                file(x, False)
            for w, k in adj[x]:
                if w not in mate:
                    if touch[w]:
                        file(w, False)
                    touch[w] += hash((u, k))
                    file(w, True)

    def pick(queues, only_one):
        for queue in queues:
            while queue:
                left, right = queue.popleft() if only_one else queue.pop()
                if left and right and (not only_one or len(left) == len(right) == 1):
                    return next(reversed(left)), next(reversed(right))
        return None

    def by_votes():
        votes = Counter()
        for u in {u for left, _ in classes[-1].values() for u in left}:
            for w, k in adj[u]:
                if w in mate and len(adj[w]) <= hub:
                    for v, j in adj[mate[w]]:
                        if v not in mate:
                            votes[u, v] += 1 + (j == k)
        return max(
            votes, key=lambda p: (votes[p], sum(c[p[0]] == c[p[1]] for c in levels)), default=None
        )

    def fresh_starts():
        for colour in levels:
            waiting = defaultdict(list)
            for v in range(n1, len(adj)):
                if v not in mate:
                    waiting[colour[v]].append(v)
            for u in range(n1):
                while u not in mate and waiting.get(colour[u]):
                    if (v := waiting[colour[u]].pop()) not in mate:
                        yield u, v

    for v in everyone:
        if v not in mate and touch[v]:
            file(v, True)
    later = (
        (u, v)
        for level in anchors
        for u, v in level
        if u not in mate and v not in mate and touch[u] == touch[v]
    )
    starts = fresh_starts()
    while (
        pair := pick(sure, True)
        or next(later, None)
        or pick(guesses, False)
        or by_votes()
        or next(starts, None)
    ):
        match(*pair)
    return {names[u]: names[v] for u, v in mate.items() if u < n1}
