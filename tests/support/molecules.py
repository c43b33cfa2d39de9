"""Molecules from RDKit, with hydrogens, as graphs with `element` and `bond` attributes."""

from itertools import islice
from pathlib import Path

import networkx as nx
from rdkit import Chem, RDConfig, RDLogger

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


def nci_molecules(count):
    lines = Path(RDConfig.RDDataDir, "NCI", "first_5K.smi").read_text().splitlines()
    parsed = (Chem.MolFromSmiles(line.split()[0]) for line in lines)
    return list(islice(filter(None, parsed), count))


def nci(count):
    return list(map(graph_of, nci_molecules(count)))


def qm9(count=None):
    header, *rows = (DATA / "molecules" / "qm9.csv").read_text().splitlines()
    column = header.lower().split(",").index("smiles")
    return from_smiles(row.split(",")[column] for row in rows[:count])


def peptide(residues, rng):
    return graph_of(Chem.MolFromSequence("".join(rng.choices("ACDEFGHIKLMNPQRSTVWY", k=residues))))
