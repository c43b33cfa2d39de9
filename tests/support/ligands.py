"""The series of ligands in `../shared/data/ligands`, and checks of what is found in them."""

import csv
import gzip
from functools import cache
from math import ceil, sqrt

import networkx as nx
from rdkit import Chem

from support import edits
from support.shared_data import DATA
from support.specs import Spec

FOLDER = DATA / "ligands"
SERIES = "cdk8", "cmet", "eg5", "hif2a", "shp2"
SKELETON = {"node_label": lambda _: 0, "edge_label": lambda _: 0}


def rows(name):
    return list(csv.DictReader((FOLDER / f"{name}.tsv").read_text().splitlines(), delimiter="\t"))


@cache
def series(name):
    with gzip.open(FOLDER / f"{name}.sdf.gz") as file:
        return {molecule.GetProp("_Name"): molecule for molecule in Chem.ForwardSDMolSupplier(file)}


def scrambled(molecule, rng):
    return Chem.RenumberAtoms(molecule, rng.sample(range(n := molecule.GetNumAtoms()), n))


def simulated_pairs(rng):
    for row in rows("ANSWERS"):
        yield *(scrambled(series(row["series"])[row[x]], rng) for x in ("first", "second")), row


def spec_of(molecule, typed=True):
    bonds = ((b.GetBeginAtomIdx(), b.GetEndAtomIdx(), b.GetBondType()) for b in molecule.GetBonds())
    atoms = tuple(atom.GetAtomicNum() * typed for atom in molecule.GetAtoms())
    return Spec(atoms, tuple((u, v, False, int(kind) * typed) for u, v, kind in bonds))


def common_bonds(a, b, mapping, typed=True, connected=False, whole_rings=False):
    specs = spec_of(a, typed), spec_of(b, typed)
    rings = whole_rings and list(map(edits.ring_links, specs))
    assert len(set(mapping.values())) == len(mapping)
    return edits.common_size(*specs, mapping, False, connected, rings=rings)


def squared_distances(a, b):
    ours, theirs = (molecule.GetConformer().GetPositions() for molecule in (a, b))
    return ((ours[:, None] - theirs[None]) ** 2).sum(axis=2)


def bonds_needed(a, b):
    """For a Johnson similarity of 0.7, if all atoms of the smaller molecule were common too."""
    sizes = [molecule.GetNumAtoms() + molecule.GetNumBonds() for molecule in (a, b)]
    return ceil(sqrt(0.7 * sizes[0] * sizes[1])) - min(a.GetNumAtoms(), b.GetNumAtoms())


def is_core(core, molecules, share, whole_rings):
    g, held = (
        nx.Graph(core.edges),
        [(spec_of(m), at) for m, at in zip(molecules, core.mappings, strict=True) if at],
    )
    loose, labels = set(map(frozenset, nx.bridges(g))) if whole_rings else set(), set()
    for spec, at in held:
        bonds = {frozenset(edge[:2]): edge[3] for edge in spec.edges}
        if {frozenset(map(at.get, link)) for link in loose} & edits.ring_links(spec):
            return False
        own = [bonds[frozenset(map(at.get, link))] for link in core.edges]
        labels.add((len(set(at.values())) == len(g), *(spec.labels[at[v]] for v in g), *own))
    return (
        nx.is_connected(g)
        and [x[0] for x in labels] == [True]
        and len(held) >= share * len(molecules)
    )
