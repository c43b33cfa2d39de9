"""Find the compounds that a list of SMILES gives more than once. Needs RDKit."""

from rdkit import Chem

import isohash

SMILES = ["CCO", "OCC", "COC", "c1ccccc1", "C1=CC=CC=C1", "C[C@H](N)C(=O)O", "C[C@@H](N)C(=O)O"]

for positions in isohash.classify(map(Chem.MolFromSmiles, SMILES)):
    print(" = ".join(SMILES[i] for i in positions))
