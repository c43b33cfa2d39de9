"""Find the molecules that a list of SMILES gives more than once. Needs RDKit.

The graph holds elements, charges, hydrogen counts and bond types. It does not capture
stereochemistry or isotopes, so the two alanines below count as one. Tautomers stay apart.
"""

import networkx as nx
from rdkit import Chem

import isohash

SMILES = ["CCO", "OCC", "COC", "c1ccccc1", "C1=CC=CC=C1", "C[C@H](N)C(=O)O", "C[C@@H](N)C(=O)O"]


def graph_of(smiles: str) -> nx.Graph:
    molecule, g = Chem.MolFromSmiles(smiles), nx.Graph()
    for atom in molecule.GetAtoms():
        label = atom.GetSymbol(), atom.GetFormalCharge(), atom.GetTotalNumHs()
        g.add_node(atom.GetIdx(), atom=label)
    for bond in molecule.GetBonds():
        g.add_edge(bond.GetBeginAtomIdx(), bond.GetEndAtomIdx(), bond=str(bond.GetBondType()))
    return g


for positions in isohash.classify(map(graph_of, SMILES), node_label="atom", edge_label="bond"):
    print(" = ".join(SMILES[i] for i in positions))
