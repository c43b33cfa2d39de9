"""SMILES and SDF or MOL files, through RDKit. Each entry keeps its text, for `dedupe` to write."""

import re
from collections.abc import Iterator
from typing import Any

from isohash.formats.base.entry import Entry
from isohash.formats.base.source import ReadError, Source
from isohash.formats.foreign.smiles_rows import Record, smiles_records

_DATA_FIELD = re.compile(r"(?m)^>[^<\n]*+<(.+)>.*\n((?:(?![ \t]*\n).+\n)*+)")


def parse(source: Source, table: object = None) -> Iterator[Entry | ReadError]:
    chem, base = (source.library(f"rdkit.{name}", "chem") for name in ("Chem", "rdBase"))
    if source.options.directed:
        raise source.error("molecules cannot be read as directed")
    smiles = source.format == "smiles"
    for line, text, fields in smiles_records(source) if smiles else _sdf_records(source):
        with base.BlockLogs():
            try:
                molecule = chem.MolFromSmiles(text) if smiles else _from_molfile(chem, text)
            except (RuntimeError, ValueError):
                molecule = None
        if molecule is None:
            what = f"the SMILES {text[:60]!r}" if smiles else "the molfile that starts here"
            yield source.error(f"RDKit cannot read {what} as a valid molecule", line)
            continue
        for name, value in fields.items():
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


def _from_molfile(chem: Any, text: str) -> Any:
    """RDKit writes an attachment point as `R` or `*`, and reads that as a query for any atom."""
    molecule = chem.MolFromMolBlock(text)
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
