import pickle
import pickletools
from pathlib import Path

import networkx as nx
import pytest
from support import pickled

import isohash

# As the release that wrote format 1 gave them.
HASHES = {
    "plain": "c1:b0041b2e61eabb57",
    "empty": "c1:b3015099521502ec",
    "named": "c1:ea8e24b2debe4ec2",
    "labelled": "c1:ea81971a00d0f02f",
}


@pytest.fixture(params=["pickles-v1", "pickles-v2", 0, 2, 5])
def loaded(request):
    if isinstance(request.param, int):
        return pickle.loads(pickle.dumps(pickled.objects(), request.param))
    return pickle.loads((Path(__file__).parent / "data" / f"{request.param}.pickle").read_bytes())


def test_graphs(loaded):
    fresh = pickled.objects()
    for name, count in {"plain": 12, "empty": 1, "named": 1, "labelled": 1, "opaque": 6}.items():
        assert type(loaded[name]) is isohash.Graph
        assert loaded[name].nodes == fresh[name].nodes
        assert isohash.count_mappings(loaded[name], fresh[name]) == count
    assert {name: isohash.canonical_hash(loaded[name])[:19] for name in HASHES} == HASHES
    assert loaded["empty"].to_networkx().is_directed()


def test_groups(loaded):
    forest = nx.disjoint_union_all([nx.petersen_graph(), nx.star_graph(3), nx.star_graph(3)])
    group = loaded["group"]
    assert group.order == 120 * 6 * 6 * 2
    assert group.orbits == [list(range(10)), [10, 14], [11, 12, 13, 15, 16, 17]]
    assert group.generators
    for moves in group.generators:
        assert isohash.verify_mapping(forest, forest, {v: moves.get(v, v) for v in forest})
    group = loaded["group, already read"]
    assert (group.order, group.orbits) == (10, [list("abcde")])
    assert {node for moves in group.generators for node in moves} == set("abcde")


def test_comparisons(loaded):
    assert loaded["yes"] and loaded["yes"].mapping == {0: "c", 1: "b", 2: "a"}
    assert not loaded["no"] and "degree 2" in loaded["no"].reason
    assert loaded["no"].witness == ([1, 2], [])
    assert isinstance(loaded["no"].stats, isohash.Stats)


def test_new_pickles_name_only_the_top_of_the_package():
    steps = pickletools.genops(pickle.dumps(pickled.objects(), 2))
    modules = {argument.split()[0] for step, argument, _ in steps if step.name == "GLOBAL"}
    assert {name for name in modules if name.startswith("isohash")} == {"isohash"}


@pytest.mark.parametrize("name", ["plain", "group"])
def test_a_newer_format_is_refused(name):
    thing = pickled.objects()[name]
    with pytest.raises(ValueError, match=r"format 99.*upgrade"):
        thing.__setstate__((99, *thing.__getstate__()[1:]))


def test_a_restricted_group():
    fresh = isohash.automorphisms(nx.complete_bipartite_graph(3, 4)).stabilizer([6])
    stored = (Path(__file__).parent / "data" / "group-v4.pickle").read_bytes()
    for group in map(pickle.loads, (stored, pickle.dumps(fresh.restricted_to([3, 4, 5, 6])))):
        assert (group.order, group.orbits) == (6, [[3, 4, 5], [6]])
        assert {3: 4, 4: 3} in group and len(list(group.subsets(2))) == 2


def test_a_group_of_format_3_answers_questions():
    group = pickle.loads((Path(__file__).parent / "data" / "group-v3.pickle").read_bytes())
    assert (group.order, group.stabilizer([0]).order, {1: 4, 4: 1, 2: 3, 3: 2} in group) == (
        10,
        2,
        True,
    )
