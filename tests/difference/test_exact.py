import random
from itertools import pairwise
from math import inf

import differential_edits
import networkx as nx
import pytest
from rdkit import Chem
from rdkit.Chem import rdFMCS
from support import edits, molecules, proven_pairs
from support.specs import Spec

import isohash
from isohash._core.runtime.options import Options
from isohash.difference.common import LOST_EDGES, CommonSearch
from isohash.difference.costs import PartPrices
from isohash.difference.distance import DistanceSearch, symmetry_moves
from isohash.difference.problem import Problem
from isohash.question.question import Question

mol = Chem.MolFromSmiles


def test_common_subgraphs_against_brute_force():
    for seed in range(600):
        differential_edits.check_common_subgraphs(random.Random(seed))


def test_a_bound_that_is_too_tight_is_caught(monkeypatch):
    least = PartPrices.least

    def doubled(self, forbidden):
        return tuple(2 * price for price in least(self, forbidden))

    monkeypatch.setattr(PartPrices, "least", doubled)
    with pytest.raises(AssertionError):
        for seed in range(100):
            differential_edits.check_edits(random.Random(seed))


@pytest.mark.skipif(not proven_pairs.FOLDER.exists(), reason="the shared data is absent")
@pytest.mark.unsanitized
@pytest.mark.parametrize("name", ["ged", "mcis", "mces"])
def test_the_proven_optima(name):
    for row in proven_pairs.rows(name, random.Random(0)):
        answer = proven_pairs.solve(name, row)
        assert proven_pairs.value_of(name, row, answer) == row["optimum"], row["name"]


@pytest.mark.parametrize("hydrogens", [False, True])
def test_common_cores_are_rdkit_s(hydrogens):
    small = [m for m in molecules.nci_molecules(300) if m.GetNumAtoms() <= (8 if hydrogens else 20)]
    for pair in pairwise(small):
        pair = [Chem.AddHs(m) if hydrogens else m for m in pair]
        mapping = isohash.common_subgraph(*pair, connected=True)
        a, b = (edits.molecule_spec(m) for m in pair)
        a, b = (
            Spec(tuple(x[0] for x in s.labels), tuple((*e[:3], e[3][0]) for e in s.edges))
            for s in (a, b)
        )
        wanted = rdFMCS.FindMCS(pair, bondCompare=rdFMCS.BondCompare.CompareOrderExact).numBonds
        assert edits.common_size(a, b, mapping, False, True) == wanted


@pytest.mark.parametrize("induced", [False, True])
@pytest.mark.parametrize("connected", [False, True])
def test_a_common_part_keeps_its_stereochemistry_if_asked(induced, connected):
    pair, labels = (mol("F[C@](Cl)(Br)I"), mol("F[C@@](Cl)(Br)I")), ["element", "stereo"]
    assert len(isohash.common_subgraph(*pair, induced, connected)) == 5
    size = 4 if induced and not connected else 3
    assert len(isohash.common_subgraph(*pair, induced, connected, node_label=labels)) == size


def test_hubs_do_not_loosen_the_bound():
    found = isohash.common_subgraph(nx.star_graph(200), nx.wheel_graph(100), connected=True)
    assert len(found) == 100


def test_a_limit_saves_work():
    def work(limit):
        graphs = (nx.gnm_random_graph(13, 30, seed) for seed in (1, 2))
        pair = Question(*graphs, Options(exact=True, limit=limit)).read()
        DistanceSearch(Problem(pair)).run()
        return pair.call.work()

    assert 50 * work(5) < work(inf)


@pytest.mark.parametrize(("limit", "kind"), [(-1, ValueError), ("1", TypeError), (True, TypeError)])
def test_bad_limits(limit, kind):
    with pytest.raises(kind, match="limit must be"):
        isohash.edit_distance(nx.Graph(), nx.Graph(), limit=limit)


def test_rounding_does_not_push_a_distance_over_its_limit():
    costs = {"insert_node": 0.1}
    assert isohash.edit_distance(nx.Graph(), nx.empty_graph(3), costs, 0.3) == pytest.approx(0.3)


def test_whenever_the_time_runs_out_the_best_so_far_is_sound():
    rng = random.Random(0)
    peptides = [Chem.MolFromSequence("".join(rng.choices("ITSV", k=12)), flavor=f) for f in (0, 1)]
    peptides[1] = mol(Chem.MolToSmiles(peptides[1]).replace("@@", "@"))
    keywords = {"node_label": ["element", "stereo"], "fixed": {3: 3}}
    g, h = (nx.gnm_random_graph(70, 400, seed) for seed in (1, 2))
    a, b, bests = Spec.of(g), Spec.of(h), 0
    for step in range(50):
        if step >= 30 and bests:  # a slow build needs the longer timeouts
            break
        timeout, kind = 0.0003 * 1.2**step, (step % 2 == 0, step % 4 < 2)
        with pytest.raises(isohash.SearchTimeout) as caught:
            isohash.diff(g, h, True, timeout=timeout)
        if (best := caught.value.best) is not None:
            assert best.lower_bound < best.cost == edits.mapping_costs(a, b, {})(best.mapping)
            bests += 1
        with pytest.raises(isohash.SearchTimeout) as caught:
            isohash.common_subgraph(g, h, *kind, timeout=timeout)
        assert edits.common_size(a, b, caught.value.best or {}, *kind) >= 0
        with pytest.raises(isohash.SearchTimeout):
            keywords["fixed"] = {
                0: next(x.GetIdx() for x in peptides[1].GetAtoms() if x.GetSymbol() == "N")
            }
            isohash.common_subgraph(*peptides, timeout=timeout, **keywords)
    assert bests


def test_a_search_too_large_to_end_is_refused():
    g, h = (nx.gnm_random_graph(4000, 5000, seed) for seed in (1, 2))
    with pytest.raises(ValueError, match="diff without exact=True"):
        isohash.edit_distance(g, h)
    assert isohash.edit_distance(nx.path_graph(9000), nx.cycle_graph(9000)) == 1
    assert len(isohash.common_subgraph(nx.path_graph(5000), nx.cycle_graph(9000), True)) == 5000


@pytest.mark.parametrize("n", [12, 40])
def test_a_listing_does_not_repeat_itself_for_each_symmetry(n):
    g, h = nx.empty_graph(n), nx.empty_graph(n + 1)
    h.add_edge(0, 1)
    search = CommonSearch(Problem(Question(h, g, Options(induced=True)).read(), LOST_EDGES))
    search.run()
    search.aligner.set_symmetry(symmetry_moves(search.problem, 1))
    assert len(search.aligner.list_induced(n, 10 * n)) == n
    assert len(list(isohash.ISMAGS(g, h).largest_common_subgraph())) == n
