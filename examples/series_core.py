"""From an SDF file of a series to its core, and each molecule's atoms in it. Needs RDKit."""

import sys
from pathlib import Path

from rdkit import Chem

import isohash

path = sys.argv[1] if sys.argv[1:] else Path(__file__).parent / "data" / "beta_blockers.sdf"
molecules = list(isohash.read_graphs(path))
core = isohash.common_core(molecules, share=0.8, whole_rings=True)

first, atoms = next(pair for pair in zip(molecules, core.mappings, strict=True) if pair[1])
bonds = [first.GetBondBetweenAtoms(atoms[u], atoms[v]).GetIdx() for u, v in core.edges]
print("core:", Chem.MolFragmentToSmiles(first, list(atoms.values()), bonds))
for molecule, mapping in zip(molecules, core.mappings, strict=True):
    print(molecule.GetProp("_Name"), list(mapping.values()) if mapping else "lacks it")
