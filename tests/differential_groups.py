"""The differential run's checks of what can be done with a group."""

import pickle
from itertools import combinations, islice

import pytest
from support import families
from support.subgraphs import brute_force_embeddings

import isohash

MOST_PERMUTATIONS = 800


def listed_group(rng):
    while True:
        spec = (
            families.random_spec(rng, rng.randint(0, 6))
            if rng.random() < 0.3
            else families.tricky_spec(rng)
        )
        if spec.n <= 10:
            images = list(islice(brute_force_embeddings(spec, spec, True), MOST_PERMUTATIONS))
            if len(images) < MOST_PERMUTATIONS:
                return spec, [dict(enumerate(image)) for image in images]


def check_against_members(group, members, rng):
    """`members` are all its permutations, as whole dicts."""
    nodes = list(members[0])
    assert group.order == len(members) and all(moves in group for moves in group.generators)
    assert set(map(frozenset, group.orbits)) == {frozenset(m[v] for m in members) for v in nodes}
    near = dict(rng.choice(members))
    for u, v in [rng.sample(nodes, 2)] if len(nodes) > 1 else ():
        near[u], near[v] = near[v], near[u]
    for whole in (rng.choice(members), near):
        moves = {v: w for v, w in whole.items() if v != w}
        assert (whole in group) == (moves in group) == (whole in members)
    size, orbit_of = rng.randint(0, len(nodes) + 1), {}
    for chosen in map(frozenset, combinations(nodes, size)):
        if chosen not in orbit_of:
            orbit_of.update({frozenset(map(m.get, chosen)): chosen for m in members})
    found = [orbit_of[chosen] for chosen in group.subsets(size)]
    assert len(found) == len(set(found)) == len(set(orbit_of.values()))
    for chosen in rng.sample(list(orbit_of), min(2, len(orbit_of))):
        canonical = group.canonical_subset(chosen)
        assert orbit_of[canonical] == orbit_of[chosen]
        assert group.canonical_subset(map(rng.choice(members).get, chosen)) == canonical


def check_group_operations(rng):
    spec, members = listed_group(rng)
    check_chain_of_operations(isohash.automorphisms(spec.prepared()), members, rng)


def check_chain_of_operations(group, members, rng):
    for _ in range(3):
        check_against_members(group, members, rng)
        nodes = [v for v in members[0] if rng.random() < 0.2]
        if rng.random() < 0.5:
            group = group.stabilizer(nodes)
            members = [m for m in members if all(m[v] == v for v in nodes)]
            continue
        if (dropped := {m[v] for m in members for v in nodes}) != set(nodes):
            with pytest.raises(ValueError, match="union of orbits"):
                group.restricted_to(nodes)
        group = pickle.loads(pickle.dumps(group.restricted_to(members[0].keys() - dropped)))
        restricted = {tuple((v, w) for v, w in m.items() if v not in dropped) for m in members}
        members = list(map(dict, sorted(restricted)))
