import pickle
import random
from itertools import product

import networkx as nx
import pytest
from rdkit import Chem
from support import molecules

import isohash

mol = Chem.MolFromSmiles
PINNED = {
    "c1ccncc1": ("c1:cde48e632bc6f13c", "2bbf3616d9c0948f"),
    "C[C@H](N)C(=O)O": ("c1:bafb6495f4d8562d", "543b0da90557d110"),
    "F[C@](Cl)(Br)I": ("c1:e34325a192824015", "e022359da4faa08a"),
    "C/C=C/C": ("c1:1610610b9b83daa3", "ab44c8b6d401789f"),
    "N->[Pt]": ("c1:453463c67b2a3cdf", "135631bfa1ea0e46"),
    "[CH2]C#N": ("c1:1cfd4369bf5f73fc", "8c5bbc2d212b9706"),
}


def classes_by_smiles(batch):
    classes = {}
    for position, molecule in enumerate(batch):
        classes.setdefault(Chem.MolToSmiles(molecule), []).append(position)
    return list(classes.values())


def all_senses(template):
    senses = product(["@", "@@"], repeat=template.count("{}"))
    return [mol(template.format(*sense)) for sense in senses]


@pytest.mark.parametrize(
    ("template", "count"),
    [
        ("C[C{}H](N)C(=O)O", 2),
        ("OC(=O)[C{}H](O)[C{}H](O)C(=O)O", 3),  # tartaric acid: two enantiomers and meso
        ("C[C{}H]1CC[C{}H](C)CC1", 2),
        ("O[C{}H]1[C{}H](O)[C{}H](O)[C{}H](O)[C{}H](O)[C{}H]1O", 9),  # the inositols
        ("C[C{}H]1C[C{}H](C)C[C{}H](C)C1", 2),
        ("OC[C{}H](O)[C{}H](O)[C{}H](O)CO", 4),
        ("C[S{}](=O)CC", 2),
        ("F[C{}](Cl)(Br)I", 2),
    ],
)
@pytest.mark.parametrize("hydrogens", [False, True])
def test_stereoisomers(template, count, hydrogens):
    rng = random.Random(0)
    batch = [molecules.renumbered(m, rng) for m in all_senses(template) * 2]
    wanted = classes_by_smiles(batch)
    batch = list(map(Chem.AddHs, batch)) if hydrogens else batch
    assert isohash.classify(batch) == wanted and len(wanted) == count
    assert len(set(map(isohash.canonical_hash, batch))) == count
    assert len(isohash.classify(batch, node_label="atom", edge_label="order")) == 1


def test_what_tells_compounds_apart():
    different = [
        "CC=CC",
        "C/C=C/C",
        "C/C=C\\C",
        "CCCC",
        "[13CH3]CCC",
        "[CH2]CCC",
        "[CH2-]CCC",
        "[CH2+]CCC",
    ]
    different += [
        "C[C@H](N)O",
        "CC(N)O",
        "N->[Pt]",
        "C/C(F)=C(/F)C",
        "C/C(F)=C(\\F)C",
        "CC=O",
        "C=CO",
    ]
    assert len(isohash.classify(map(mol, different))) == len(different)
    assert isohash.are_isomorphic(mol("C/C=C/C"), mol("C\\C=C\\C"))
    assert isohash.are_isomorphic(mol("CC=O"), mol("C=CO"), node_label="element")
    kekulised = mol("Cc1ccccc1C")
    Chem.Kekulize(kekulised)
    assert isohash.are_isomorphic(kekulised, mol("CC1=C(C)C=CC=C1"))


@pytest.mark.unsanitized
def test_classes_agree_with_canonical_smiles():
    rng = random.Random(0)
    isomers = [x for m in molecules.nci_molecules(300) for x in molecules.stereoisomers(m, 4)]
    batch = [molecules.renumbered(m, rng) for m in isomers * 2]
    assert isohash.classify(batch) == classes_by_smiles(batch)


def test_helpers_stay_hidden(tmp_path):
    chiral, meso = mol("C[C@@H](O)[C@@H](C)O"), mol("C[C@H](O)[C@@H](C)O")
    atoms, other = list(range(6)), molecules.renumbered(chiral, random.Random(0))
    assert [isohash.automorphisms(m).order for m in (chiral, meso)] == [2, 1]
    assert isohash.automorphisms(chiral).orbits == [[0, 4], [1, 3], [2, 5]]
    assert isohash.automorphisms(chiral).generators == [{0: 4, 4: 0, 1: 3, 3: 1, 2: 5, 5: 2}]
    assert sorted(isohash.canonical_order(chiral)) == list(isohash.vertex_hashes(chiral)) == atoms
    mappings = list(isohash.all_mappings(chiral, other))
    assert [list(m) for m in mappings] == [atoms] * 2
    assert all(isohash.verify_mapping(chiral, other, m) for m in mappings)
    assert not isohash.verify_mapping(chiral, meso, dict(enumerate(atoms)))
    assert not isohash.verify_mapping(chiral, chiral, dict.fromkeys(atoms, 0))
    assert isohash.best_mapping(chiral, other, lambda v, w: v * w) in mappings
    assert "stereochemistry" in isohash.compare(chiral, meso).reason
    assert "nodes: 6 in the first graph, 2" in isohash.compare(chiral, mol("CC")).reason
    prepared = pickle.loads(pickle.dumps(isohash.Graph.from_networkx(chiral)))
    assert repr(prepared) == "<isohash.Graph: 6 nodes, 5 edges>"
    assert nx.utils.graphs_equal(isohash.canonical_graph(prepared), isohash.canonical_graph(other))
    with isohash.Catalog(tmp_path / "c") as catalog:
        assert catalog.add_many([chiral, meso, other]) == [(0, True), (1, True), (0, False)]
        assert isohash.verify_mapping(other, chiral, catalog.find(other)[1])
        assert len(catalog[1]) == 6


def test_four_explicit_neighbours_keep_only_even_permutations():
    methane = Chem.AddHs(mol("C"))
    methane.GetAtomWithIdx(0).SetChiralTag(Chem.ChiralType.CHI_TETRAHEDRAL_CW)
    assert isohash.automorphisms(methane).order == 12


def test_fragments_match_as_in_rdkit():
    patterns = [
        "C(=O)O",
        "C(=O)[O-]",
        "[N+](=O)[O-]",
        "c1ccccc1",
        "CC",
        "[13CH4]",
        "[CH3]",
        "C[C@H](N)C",
        "N->[Pt]",
    ]
    hosts = [
        *molecules.nci_molecules(60),
        *map(mol, ["[13CH3]C(=O)[O-]", "[CH3]", "[Pt]<-N", "[Pt]->N"]),
    ]
    for pattern, host in product(map(mol, patterns), hosts):
        wanted = host.GetSubstructMatches(pattern, uniquify=False, maxMatches=10**6)
        assert sorted(tuple(m.values()) for m in isohash.all_subgraphs(pattern, host)) == sorted(
            wanted
        )
    assert isohash.count_subgraphs(mol("CO"), mol("CC(=O)[O-]"), induced=True) == 1
    prepared = [
        isohash.Graph.from_networkx(mol(s), "fragment", "order") for s in ("C[O-]", "CC[O-]")
    ]
    assert (
        isohash.find_subgraph(*prepared)
        == isohash.find_subgraph(prepared[0], mol("CC[O-]"))
        == {0: 1, 1: 2}
    )


def test_attributes_reach_labels_and_predicates():
    g = molecules.graph_of(mol("CCO"), hydrogens=False)
    assert isohash.find_mapping(mol("OCC"), g, node_label="element") == {0: 2, 1: 1, 2: 0}
    assert isohash.is_subgraph(
        mol("C[O-]"), mol("CO"), node_match=lambda a, b: a["charge"] <= b["charge"]
    )
    assert isohash.automorphisms(mol("[CH3:1][CH3:2]"), node_label="molAtomMapNumber").order == 1


@pytest.mark.parametrize(
    ("molecule", "words"),
    [
        (Chem.MolFromSmarts("[C,N]O"), r"atom 0 is the SMARTS query \[C,N\]"),
        (mol("C~C"), "bond 0 is the SMARTS query ~"),
        (mol("Cl[Pt@SP1](Cl)(N)N"), "SQUAREPLANAR.*node_label"),
        (mol("C[C@H](N)O |&1:1|"), "stereo groups"),
        (mol("CC", sanitize=False), "SanitizeMol"),
    ],
)
def test_what_is_not_covered_is_refused(molecule, words):
    with pytest.raises(ValueError, match=words):
        isohash.canonical_hash(molecule)


def test_molecules_of_other_sizes_are_not_read(monkeypatch):
    for molecule in (Chem.MolFromSmarts("[C,N]O"), mol("CC", sanitize=False)):
        with pytest.raises(ValueError, match=r"SMARTS|SanitizeMol"):
            isohash.are_isomorphic(mol("CCC"), molecule)
    with pytest.warns(UserWarning, match="typo"):
        assert not isohash.are_isomorphic(mol("CC"), mol("CCC"), edge_label="typo")
    monkeypatch.setattr("isohash.question.question.GraphReader", None)
    assert not isohash.are_isomorphic(mol("CC"), mol("CCC"))
    assert not isohash.are_isomorphic(mol("C1CC1"), mol("CCC"), node_label="element")


def test_a_large_molecule_has_all_its_bonds():
    chain = "[C@H](O)C=C" * 150
    ours, theirs = mol(f"F{chain}N->[Pt]"), mol(f"F{chain}N<-[Pt]")
    assert isohash.Graph.from_networkx(ours).number_of_edges() == ours.GetNumBonds() > 600
    assert isohash.are_isomorphic(ours, molecules.renumbered(ours, random.Random(0)))
    assert not isohash.are_isomorphic(ours, theirs, node_label="element", edge_label="order")


def test_stored_hashes_are_pinned():
    assert {
        s: (isohash.canonical_hash(mol(s))[:19], isohash.graph_hash(mol(s))[:16]) for s in PINNED
    } == PINNED
    by_hand = isohash.Graph.from_edges(
        [(0, 1)], 2, False, [("C", 0, 13, 3, 0), ("O", -1, 0, 0, 0)], [1]
    )
    assert isohash.canonical_hash(mol("[13CH3][O-]")) == isohash.canonical_hash(by_hand)
