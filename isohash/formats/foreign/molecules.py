"""SMILES and SDF or MOL files, through RDKit. Each entry keeps its text, for `dedupe` to write."""

import csv
import re
from collections.abc import Iterator

from isohash.formats.base.entry import Entry
from isohash.formats.base.recognition import is_smiles
from isohash.formats.base.source import Source
from isohash.formats.tabular.header import LONGEST_TITLE


def parse(source: Source) -> Iterator[Entry]:
    chem, base = (source.library(f"rdkit.{name}", "chem") for name in ("Chem", "rdBase"))
    if source.options.directed:
        raise source.error("molecules cannot be read as directed")
    smiles = source.format == "smiles"
    for line, text in _smiles(source) if smiles else _records(source):
        with base.BlockLogs():
            try:
                molecule = (chem.MolFromSmiles if smiles else chem.MolFromMolBlock)(text)
            except (RuntimeError, ValueError):
                molecule = None
        if molecule is None:
            what = f"the SMILES {text[:60]!r}" if smiles else "the molfile that starts here"
            raise source.error(f"RDKit cannot read {what} as a valid molecule", line)
        yield Entry(molecule, text.encode() + (b"" if smiles else b"$$$$"))


def _smiles(source: Source) -> Iterator[tuple[int, str]]:
    """A line each, perhaps with a name; or the column whose heading has the word."""
    lines = [row for row in source.numbered_lines("#`") if row[1].strip(",;\t ")]
    at = None if source.options.header is False else _header_place(lines)
    if at is None:
        # RDKit would take a character beyond ASCII for the end of the string.
        for line, text in lines[bool(source.options.header) :]:
            yield line, text if text.split()[0].isascii() else ascii(text)
        return
    if any(not text.startswith("sep=") for _, text in lines[:at]):
        source.warn("the lines above this one are taken for a title", lines[at][0])
    yield from _column(source, lines[at:])


def _header_place(lines: list[tuple[int, str]]) -> int | None:
    """Below a molecule, the word is only a name."""
    for at, (_, text) in enumerate(lines[:LONGEST_TITLE]):
        starts_a_molecule = is_smiles(re.split(r"[\s,;]", text, maxsplit=1)[0])
        if "smiles" in text.lower() and not (at and starts_a_molecule):
            return at
        if starts_a_molecule:
            break
    return None


def _column(source: Source, lines: list[tuple[int, str]]) -> Iterator[tuple[int, str]]:
    mark = next((mark for mark in "\t,;" if mark in lines[0][1]), " ")
    try:
        header, *rows = (
            next(csv.reader([text], delimiter=mark, skipinitialspace=True)) for _, text in lines
        )
    except csv.Error as error:
        raise source.error(f"a row cannot be cut into cells: {error}") from None
    columns = [i for i, name in enumerate(header) if "smiles" in name.lower()]
    if len(columns) != 1:
        raise source.error("several columns hold SMILES; keep only one", lines[0][0])
    for (line, _), cells in zip(lines[1:], rows, strict=True):
        text = cells[columns[0]] if columns[0] < len(cells) else ""
        yield line, text if text and text.isascii() else ascii(text)


def _records(source: Source) -> Iterator[tuple[int, str]]:
    line = 1
    for record in re.split(r"(?m)^\$\$\$\$.*\n?", source.text()):
        if record.strip():
            yield line, record.rstrip(" ") + "\n" * (not record.endswith("\n"))
        line += record.count("\n") + 1
