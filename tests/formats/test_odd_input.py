"""Files that are damaged, oddly saved, or built to be costly."""

import io
import json
import logging
import re
from itertools import product

import pytest
from formats.test_formats import contents, read, read_all
from rdkit import Chem

import isohash
from isohash._core.graph.plain_numbers import plain_numbers
from isohash.formats.base import source


@pytest.mark.parametrize("text", ["a->b->", "a<-b<-\nc<-a", "a,->,b,->,,->,c"])
def test_a_chain_of_arrows_with_an_end_missing(text):
    with pytest.raises(ValueError, match="line 1: other rows join two nodes with an arrow"):
        read(text)


def test_a_backslash_as_the_separator():
    assert list(read("a: b\\c\n", "adjlist", separator="\\").edges) == [("a", "b"), ("a", "c")]


def test_a_comment_made_of_separators():
    assert list(read("# #\na#b\n", separator="#").edges) == [("a", "b")]


@pytest.mark.parametrize("codec", ["idna", "punycode", "unicode_escape", "hex", "undefined"])
def test_codecs_that_are_no_encodings(codec):
    with pytest.raises(ValueError, match="no known text encoding"):
        read("a b", encoding=codec)
    graph = '<graphml><graph><node id="é"/></graph></graphml>'
    assert list(read(f'<?xml version="1.0" encoding="{codec}"?>{graph}')) == ["é"]


def test_a_stray_byte_does_not_split_a_node():
    with pytest.warns(UserWarning, match="line 2: some bytes are not UTF-8"):
        g = read("a Zoë\n".encode() + "Zoë b\n".encode("cp1252"))
    assert list(g) == ["a", "Zoë", "b"]


@pytest.mark.parametrize("above", ["", "sep=,\n", "Our report,,\n,,\n", "Details,,Values\n"])
@pytest.mark.filterwarnings("ignore:.*taken for a title")
def test_a_column_of_smiles_as_spreadsheets_save_it(above):
    text = f"{above}name,smiles,mass\nethanol,CCO,46.07\nmethane,C,16.04\n,,\n"
    assert list(map(Chem.MolToSmiles, read_all(text))) == ["CCO", "C"]


def test_smiles_as_a_name():
    assert len(read_all("CCO one\nCCN smiles\nCC three\n", "smiles")) == 3
    assert read("joy laughs\nlaughs smiles\nsmiles joy\n").number_of_edges() == 3


def test_rdflib_logs_nothing(caplog):
    with caplog.at_level(logging.WARNING):
        read('<urn:a{> <urn:p> "x"^^<http://www.w3.org/2001/XMLSchema#int> .', "turtle")
    assert not caplog.records
    assert not logging.getLogger("rdflib.term").filters


def each(template, count=400):
    return "".join(template.replace("@", str(i)) for i in range(count))


NODES = each('<node id="@"/>')
KEYS = each('<key id="@"><default>1</default></key>', 1000)
ATTRIBUTES = each('<attribute id="@"><default>1</default></attribute>', 1000)


@pytest.mark.parametrize(
    "text",
    [
        f"<graphml>{KEYS}<graph>{NODES}</graph></graphml>",
        f'<gexf><graph><attributes class="node">{ATTRIBUTES}</attributes>{NODES}</graph></gexf>',
        "graph { {" + each("a@ ", 50) + "} -- {" + each("b@ ", 50) + "} }",
    ],
    ids=["graphml", "gexf", "dot"],
)
def test_a_short_file_cannot_stand_for_a_huge_graph(text, monkeypatch):
    monkeypatch.setattr(source, "_MOST_IMPLIED", 1000)
    monkeypatch.setattr(source, "_IMPLIED_PER_CHARACTER", 1)
    with pytest.raises(ValueError, match="limit for a file of its size"):
        read(text)


# Each would take minutes if its cost grew with the square of the run.
@pytest.mark.parametrize(
    ("template", "piece", "format"),
    [
        ("graph@ x\n", " ", None),
        ("a b\nb@ c#\n", " ", None),
        ("a,@,b", " ", "adjlist"),
        ("graph [ node [ id 1 a @x ] ]", "1", None),
    ],
)
@pytest.mark.filterwarnings("ignore")
def test_long_runs_of_one_character(template, piece, format):
    long, short = (read(template.replace("@", piece * n), format) for n in (60_000, 1))
    assert contents(long) == contents(short)


def test_a_remark_too_long_for_a_cell():
    g = read("a,b\nb,c # " + "e" * 200_000 + "\n")
    assert sorted(g.edges) == [("a", "b"), ("b", "c")]


def test_brackets_in_json_strings_are_no_nesting():
    names = ["[" * 200, '\\"' + "{" * 200, "ends in \\"]
    document = {"nodes": names, "links": [names[:2]]}
    (g,) = isohash.read_graphs(io.BytesIO(json.dumps(document).encode()))
    assert list(g) == names
    text = json.dumps(names)[:-1] + "," + "[" * 10**5
    with pytest.raises(ValueError, match="nested more than"):
        list(isohash.read_graphs(io.BytesIO(text.encode()), "json"))


@pytest.mark.parametrize("whole", [False, True])
def test_the_quick_reading_of_numbers_takes_just_the_plain_spellings(whole):
    digits = r"(?!-0$)-?(0|[1-9][0-9]{0,17})"
    plain = re.compile(digits if whole else rf"{digits}(\.0|\.[0-9]*[1-9])?(e-[0-9]{{2}})?")
    texts = ["".join(marks) for n in range(6) for marks in product("-.e07", repeat=n)]
    texts += ["9" * 18, "-" + "9" * 18, "9" * 19, "1.5e-07", "1.0e-07", "1e-007", "²", "\ud800"]
    for text in texts:
        wanted = [json.loads(text)] * 2 if plain.fullmatch(text) else None
        assert repr(plain_numbers([text, text], whole)) == repr(wanted), text
