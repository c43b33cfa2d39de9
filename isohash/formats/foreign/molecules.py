"""SMILES and SDF or MOL files, through RDKit. Each entry keeps its text, for `dedupe` to write."""

import re
from collections.abc import Iterator
from itertools import islice
from typing import Any

import networkx as nx

from isohash.formats.base.entry import Entry
from isohash.formats.base.source import ReadError, Source
from isohash.formats.foreign.smiles_rows import Record, smiles_records

# RDKit's memory grows with the square of a ring, and it crashes when that runs out.
_LARGEST_RINGS = 5000
# RDKit's time to store a molecule's properties grows with the square of their number.
_MOST_FIELDS = 5000
_DATA_FIELD = re.compile(r"(?m)^>[^<\n]*+<(.+)>.*\n((?:(?![ \t]*\n).+\n)*+)")


def parse(source: Source, table: object = None) -> Iterator[Entry | ReadError]:
    chem, base = (source.library(f"rdkit.{name}", "chem") for name in ("Chem", "rdBase"))
    if source.options.directed:
        raise source.error("molecules cannot be read as directed")
    smiles = source.format == "smiles"
    for line, text, fields in smiles_records(source) if smiles else _sdf_records(source):
        with base.BlockLogs():
            read = chem.MolFromSmiles if smiles else chem.MolFromMolBlock
            try:
                long = (len(text) if smiles else text.count("\n")) > _LARGEST_RINGS
                huge = long and _has_huge_rings(read(text, sanitize=False))
                molecule = None if huge else read(text)
                molecule = molecule if smiles else _with_plain_dummies(chem, molecule, text)
            except (RuntimeError, ValueError):
                huge, molecule = False, None
        if huge:
            yield source.error(f"a ring system has over {_LARGEST_RINGS:,} atoms, the limit", line)
            continue
        if molecule is None:
            what = f"the SMILES {text[:60]!r}" if smiles else "the molfile that starts here"
            yield source.error(f"RDKit cannot read {what} as a valid molecule", line)
            continue
        if len(fields) > _MOST_FIELDS:
            source.warn(f"a molecule keeps only its first {_MOST_FIELDS:,} data fields", line)
        for name, value in islice(fields.items(), _MOST_FIELDS):
            molecule.SetProp(name, value)
        yield Entry(molecule, text.encode() + (b"" if smiles else b"$$$$"))


def _sdf_records(source: Source) -> Iterator[Record]:
    line = 1
    for record in re.split(r"(?m)^\$\$\$\$.*\n?", source.text()):
        if record.strip():
            text = record.rstrip(" ") + "\n" * (not record.endswith("\n"))
            fields = _DATA_FIELD.findall(text.partition("\nM  END")[2])
            yield Record(line, text, {name: value[:-1] for name, value in fields})
        line += record.count("\n") + 1


def _has_huge_rings(molecule: Any) -> bool:
    atoms = molecule.GetAtoms() if molecule is not None else ()
    g = nx.Graph((atom.GetIdx(), other.GetIdx()) for atom in atoms for other in atom.GetNeighbors())
    return any(len(part) > _LARGEST_RINGS for part in nx.biconnected_components(g))


def _with_plain_dummies(chem: Any, molecule: Any, text: str) -> Any:
    """RDKit writes an attachment point as `R` or `*`, and reads that as a query for any atom."""
    if molecule is None or not re.search(r" (R#?|R\d+|\*) ", text):
        return molecule
    edited = chem.RWMol(molecule)
    for atom in molecule.GetAtoms():
        if atom.HasQuery() and atom.DescribeQuery().strip() == "AtomNull":
            plain = chem.Atom(0)
            plain.SetIsotope(atom.GetIsotope())
            plain.SetFormalCharge(atom.GetFormalCharge())
            edited.ReplaceAtom(atom.GetIdx(), plain, preserveProps=True)
    edited.UpdatePropertyCache(strict=False)
    return edited.GetMol()
