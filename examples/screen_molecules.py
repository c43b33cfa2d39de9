"""Find which molecules hold which functional groups. Needs RDKit."""

from rdkit import Chem

import isohash

GROUPS = {"acid or ester": "C(=O)O", "amide": "C(=O)N", "benzene ring": "c1ccccc1"}
MOLECULES = {
    "aspirin": "CC(=O)Oc1ccccc1C(=O)O",
    "paracetamol": "CC(=O)Nc1ccc(O)cc1",
    "ethanol": "CCO",
}


def prepared(smiles: str) -> isohash.Graph:
    return isohash.Graph.from_networkx(Chem.MolFromSmiles(smiles))


# A prepared graph keeps its signatures, so each is worked out once for all the pairs.
patterns = {name: prepared(smiles) for name, smiles in GROUPS.items()}
for name, smiles in MOLECULES.items():
    host = prepared(smiles)
    counts = {
        group: isohash.count_subgraphs(p, host, distinct=True) for group, p in patterns.items()
    }
    print(f"{name}:", ", ".join(f"{n} {group}" for group, n in counts.items() if n) or "none")
