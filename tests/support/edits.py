"""Edit distances and common subgraphs by brute force, and the applying of edits."""

from collections import Counter, defaultdict
from itertools import combinations, permutations
from math import inf
from operator import eq
from types import SimpleNamespace

import networkx as nx
from rdkit import Chem

from support.oracles import edge_multiset
from support.specs import Spec


def partial_mappings(n, m, fixed=()):
    fixed = dict(fixed)
    ours = [v for v in range(n) if v not in fixed]
    theirs = [w for w in range(m) if w not in fixed.values()]
    for size in range(min(len(ours), len(theirs)) + 1):
        for nodes in combinations(ours, size):
            for images in permutations(theirs, size):
                yield fixed | dict(zip(nodes, images, strict=True))


def price(costs, key, *labels):
    """Beside the usual keys, `accept_node` and `accept_edge` may stand in for equality."""
    cost = costs.get(key, 1)
    if len(labels) == 2 and costs.get(key.replace("relabel", "accept"), eq)(*labels):
        return 0
    return cost(*labels) if callable(cost) else cost


def _pairing_cost(costs, part, ours, theirs, mapping):
    kept = set(mapping.values())
    return (
        sum(price(costs, f"relabel_{part}", ours[v], theirs[w]) for v, w in mapping.items())
        + sum(price(costs, f"delete_{part}", x) for v, x in enumerate(ours) if v not in mapping)
        + sum(price(costs, f"insert_{part}", x) for w, x in enumerate(theirs) if w not in kept)
    )


def _bundle_cost(costs, ours, theirs):
    if not ours:
        return sum(price(costs, "insert_edge", x) for x in theirs)
    options = [price(costs, "delete_edge", ours[0]) + _bundle_cost(costs, ours[1:], theirs)]
    for i in map(theirs.index, set(theirs)):
        rest = _bundle_cost(costs, ours[1:], theirs[:i] + theirs[i + 1 :])
        options.append(price(costs, "relabel_edge", ours[0], theirs[i]) + rest)
    return min(options)


def _bundles(spec, image=None):
    bundles = defaultdict(tuple)
    for *place, label in edge_multiset(spec, image).elements():
        bundles[tuple(place)] += (label,)
    return bundles


def _image(a, mapping):
    return [mapping.get(v, -1 - v) for v in range(a.n)]


def mapping_costs(a, b, costs):
    """A function from a partial mapping to the cost of the cheapest edits that keep it."""
    theirs, known = _bundles(b), {}

    def cost(mapping):
        ours = _bundles(a, _image(a, mapping))
        total = _pairing_cost(costs, "node", a.labels, b.labels, mapping)
        for place in ours.keys() | theirs.keys():
            if (key := (ours[place], theirs.get(place, ()))) not in known:
                known[key] = _bundle_cost(costs, *key)
            total += known[key]
        return total

    return cost


def brute_force_distance(a, b, costs=None, fixed=()):
    return min(map(mapping_costs(a, b, costs or {}), partial_mappings(a.n, b.n, fixed)))


def applied(a, diff):
    """The first graph's labels and edges after the edits, by the second's names."""
    name = {v: diff.mapping.get(v, ("deleted", v)) for v in range(a.n)}
    labels = {name[v]: label for v, label in enumerate(a.labels)}
    edges = Counter(_edge(name[u], name[v], d, w) for u, v, d, w in a.edges)
    for edit in diff.edits:
        if edit.part == "node" and edit.action != "insert":
            assert labels.pop(name[edit.old]) == edit.old_label
        if edit.part == "node" and edit.action != "delete":
            assert edit.new not in labels
            labels[edit.new] = edit.new_label
        if edit.part == "edge" and edit.action != "insert":
            old = _edge(*map(name.get, edit.old), edit.directed, edit.old_label)
            assert edges[old] > 0
            edges[old] -= 1
        if edit.part == "edge" and edit.action != "delete":
            edges[_edge(*edit.new, edit.directed, edit.new_label)] += 1
        if edit.action == "relabel":
            moved = name[edit.old] if edit.part == "node" else tuple(map(name.get, edit.old))
            assert moved == edit.new
    return labels, +edges


def as_applied(spec):
    return dict(enumerate(spec.labels)), Counter(_edge(*edge) for edge in spec.edges)


def _edge(u, v, directed, label):
    return (u, v) if directed else frozenset((u, v)), label


def path_cost(g, h, nodes, edges, node_match, edge_match):
    """Of networkx's edit paths, which must use each node and edge once and keep the ends."""
    cost, mapping, ends = 0, dict(nodes), tuple if g.is_directed() else frozenset
    for path, ours, theirs, match in (
        (nodes, g.nodes, h.nodes, node_match),
        (edges, g.edges, h.edges, edge_match),
    ):
        for side, items in enumerate((ours, theirs)):
            assert Counter(pair[side] for pair in path if pair[side] is not None) == Counter(
                list(items)
            )
        cost += sum(a is None or b is None or not match(ours[a], theirs[b]) for a, b in path)
    assert all(ends(map(mapping.get, a[:2])) == ends(b[:2]) for a, b in edges if a and b)
    return cost


def ring_links(spec):
    g = nx.Graph(edge[:2] for edge in spec.edges if edge[0] != edge[1])
    return set(map(frozenset, g.edges)) - set(map(frozenset, nx.bridges(g)))


def kept_edges(a, b, mapping, accept_edge=eq, rings=None):
    """How many are common to each bundle of `b`, and how many edges each side has there in all.

    `rings` has the two graphs' `ring_links`, if rings must stay whole.
    """
    kept, lost = set(mapping.values()), {"insert_edge": 0, "accept_edge": accept_edge}
    ours, theirs = (
        {place: bundle for place, bundle in bundles.items() if kept.issuperset(place[:2])}
        for bundles in (_bundles(a, _image(a, mapping)), _bundles(b))
    )
    shared = {x: len(ours[x]) - _bundle_cost(lost, ours[x], theirs.get(x, ())) for x in ours}
    shared = {place: count for place, count in shared.items() if count}
    if rings and any(rings):
        needy = {frozenset(map(mapping.get, link)) for link in rings[0]} | rings[1]
        if needy := needy.intersection(frozenset(place[:2]) for place in shared):
            needy -= ring_links(SimpleNamespace(edges=shared))
        shared = {x: count for x, count in shared.items() if frozenset(x[:2]) not in needy}
    return shared, [sum(map(len, side.values())) for side in (ours, theirs)]


def common_size(a, b, mapping, induced, connected, accept_node=eq, accept_edge=eq, rings=None):
    """In nodes or in edges; -inf if the mapping is no common subgraph of that kind."""
    if not all(accept_node(a.labels[v], b.labels[w]) for v, w in mapping.items()):
        return -inf
    shared, totals = kept_edges(a, b, mapping, accept_edge, rings)
    part, size = nx.empty_graph(mapping.values()), sum(shared.values())
    part.add_edges_from(place[:2] for place in shared)
    if induced and totals != [size, size]:
        return -inf
    if connected and nx.number_connected_components(part) > 1:
        return -inf
    return len(mapping) if induced else size


def _places(atom):
    """A centre's neighbours, with None for an implicit one, and whether they run clockwise."""
    places = [bond.GetOtherAtomIdx(atom.GetIdx()) for bond in atom.GetBonds()]
    return [*places, None][:4], atom.GetChiralTag() == Chem.CHI_TETRAHEDRAL_CW


def _centre_is_inverted(ours, theirs, mapping):
    (places, sense), (others, other_sense) = _places(ours), _places(theirs)
    images = [x if x is None else mapping.get(x, -1) for x in places]
    order = [others.index(x) if x in others else None for x in images]
    if order.count(None) > 1:
        return False
    order = [6 - sum(filter(None, order)) if i is None else i for i in order]
    return sum(i > j for i, j in combinations(order, 2)) % 2 != (sense != other_sense)


def _geometry(bond):
    """For two substituents at its opposite ends, each with its end: whether they are cis."""
    cis = bond.GetStereo() in (Chem.BondStereo.STEREOZ, Chem.BondStereo.STEREOCIS)
    ends = bond.GetBeginAtom(), bond.GetEndAtom()
    inner, given = {atom.GetIdx() for atom in ends}, set(bond.GetStereoAtoms())
    first, second = (
        [(end.GetIdx(), x.GetIdx()) for x in end.GetNeighbors() if x.GetIdx() not in inner]
        for end in ends
    )
    return {
        frozenset((x, y)): cis == ((x[1] in given) == (y[1] in given))
        for x in first
        for y in second
    }


def _bond_is_inverted(ours, theirs, mapping):
    wanted = _geometry(theirs)
    return any(
        wanted.get(frozenset(tuple(map(mapping.get, x)) for x in pair), cis) != cis
        for pair, cis in _geometry(ours).items()
    )


def molecule_spec(molecule):
    """The last item of each label says whether it has stereochemistry."""
    atoms = [
        (a.GetSymbol(), a.GetFormalCharge(), a.GetTotalNumHs(), bool(a.GetChiralTag()))
        for a in molecule.GetAtoms()
    ]
    bonds = [
        (b.GetBeginAtomIdx(), b.GetEndAtomIdx(), False, (b.GetBondType(), bool(b.GetStereo())))
        for b in molecule.GetBonds()
    ]
    return Spec(tuple(atoms), tuple(bonds))


def molecule_costs(first, second):
    """As `mapping_costs`. A centre or a double bond that keeps its label may be inverted."""
    a, b = molecule_spec(first), molecule_spec(second)
    plain = mapping_costs(a, b, {})

    def cost(mapping):
        total = plain(mapping)
        for v, w in mapping.items():
            if a.labels[v][-1] and a.labels[v] == b.labels[w]:
                atoms = first.GetAtomWithIdx(v), second.GetAtomWithIdx(w)
                total += _centre_is_inverted(*atoms, mapping)
        for u, v, _, (_, has_geometry) in a.edges:
            if has_geometry and u in mapping and v in mapping:
                other = second.GetBondBetweenAtoms(mapping[u], mapping[v])
                if other is not None and other.GetStereo():
                    total += _bond_is_inverted(first.GetBondBetweenAtoms(u, v), other, mapping)
        return total

    return cost


def statement_distance(ours, theirs, blanks):
    """The fewest statements removed and added. Numbers below `blanks` stand for blank nodes."""
    return min(
        len({tuple(image[t] if type(t) is int else t for t in s) for s in ours} ^ set(theirs))
        for image in permutations(range(blanks))
    )
