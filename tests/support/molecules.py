"""Molecules from RDKit, with hydrogens, as graphs with `element` and `bond` attributes."""

from itertools import islice
from pathlib import Path

import networkx as nx
from rdkit import Chem, RDConfig, RDLogger
from rdkit.Chem.EnumerateStereoisomers import EnumerateStereoisomers, StereoEnumerationOptions

from support.shared_data import DATA

RDLogger.DisableLog("rdApp.*")


def graph_of(molecule, hydrogens=True):
    molecule, g = Chem.AddHs(molecule) if hydrogens else molecule, nx.Graph()
    for atom in molecule.GetAtoms():
        g.add_node(atom.GetIdx(), element=atom.GetSymbol())
    for bond in molecule.GetBonds():
        g.add_edge(bond.GetBeginAtomIdx(), bond.GetEndAtomIdx(), bond=bond.GetBondTypeAsDouble())
    return g


def from_smiles(strings):
    return (graph_of(m) for m in map(Chem.MolFromSmiles, strings) if m is not None)


def renumbered(molecule, rng):
    """Through a random SMILES too, which changes the order of the bonds and the chiral tags."""
    (smiles,) = Chem.MolToRandomSmilesVect(molecule, 1, randomSeed=rng.randrange(1, 2**31))
    molecule = Chem.MolFromSmiles(smiles) or molecule
    count = molecule.GetNumAtoms()
    return Chem.RenumberAtoms(molecule, rng.sample(range(count), count))


def stereoisomers(molecule, most=16):
    options = StereoEnumerationOptions(unique=False, maxIsomers=most, rand=1)
    return list(EnumerateStereoisomers(molecule, options))


def nci_molecules(count):
    lines = Path(RDConfig.RDDataDir, "NCI", "first_5K.smi").read_text().splitlines()
    parsed = (Chem.MolFromSmiles(line.split()[0]) for line in lines)
    return list(islice(filter(None, parsed), count))


def nci(count):
    return list(map(graph_of, nci_molecules(count)))


def qm9_smiles(count=None):
    header, *rows = (DATA / "molecules" / "qm9.csv").read_text().splitlines()
    column = header.lower().split(",").index("smiles")
    return [row.split(",")[column] for row in rows[:count]]


def qm9(count=None):
    return from_smiles(qm9_smiles(count))


def peptide(residues, rng):
    return graph_of(Chem.MolFromSequence("".join(rng.choices("ACDEFGHIKLMNPQRSTVWY", k=residues))))
