"""The RMSD of two poses of a molecule, least over its symmetries. Needs RDKit."""

import numpy as np
from rdkit import Chem
from rdkit.Chem import rdDistGeom

import isohash


def rmsd(first: Chem.Mol, second: Chem.Mol) -> float:
    """Without superposition, as for docked poses."""
    here, there = (molecule.GetConformer().GetPositions() for molecule in (first, second))
    squares = ((here[:, None] - there) ** 2).sum(axis=2)
    mapping = isohash.best_mapping(first, second, squares)
    return float(np.sqrt(np.mean([squares[pair] for pair in mapping.items()])))


pose = Chem.AddHs(Chem.MolFromSmiles("CC(C)(C)c1cc(C(C)(C)C)cc(C(C)(C)C)c1"))
rdDistGeom.EmbedMolecule(pose, randomSeed=1)
shuffled = Chem.RenumberAtoms(
    pose, np.random.default_rng(0).permutation(pose.GetNumAtoms()).tolist()
)
print(
    f"RMSD {rmsd(pose, shuffled):.2f}, least of {isohash.count_mappings(pose, shuffled):,} mappings"
)
