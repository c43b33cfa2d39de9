import gzip
import io
import json
import math
import os
import pty
import re
import subprocess
import sys
import termios
import time
from decimal import Decimal
from pathlib import Path

import networkx as nx
import pytest
from support import families

import isohash
from isohash.cli.main import main

EXAMPLES = Path(__file__).parents[2] / "examples" / "data"
COMMAND = [sys.executable, "-m", "isohash"]
FILES = {
    "path.csv": "from,to,Kind\na,b,1\nb,c,x\n",
    "path.json": '{"nodes": [{"id": 7}, {"id": 8}, {"id": 9}], "links": ['
    '{"source": 7, "target": 8, "kind": "x"}, {"source": 8, "target": 9, "kind": "1"}]}',
    "triangle.txt": "1 2\n2 3\n3 1\n",
    "arrows.d6": "&BP?\n",
    "many.g6": ">>graph6<<Bg\nBw\nBW\nBw\n",
    "broken.g6": "Bg\nBw\nBW\nB\n",
}


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        Path(name).write_text(text)

    def run(line, stdin="", layouts=False):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin.encode())))
        try:
            status = main(line.split())
        except SystemExit as exit:
            status = exit.code
        out, err = capsys.readouterr()
        return status, out, err if layouts else re.sub(r"isohash: read .* as .*\n", "", err)

    return run


def test_search(run):
    assert run("search triangle.txt many.g6") == (0, "many.g6:2\nmany.g6:4\n", "")
    assert run("search triangle.txt path.json --node-label id")[0] == 2
    assert run("search - many.g6 --induced", "a b\nb c\n")[1] == "many.g6:1\nmany.g6:3\n"
    assert run("search triangle.txt path.csv")[:2] == (1, "")
    assert run("search path.csv triangle.txt -c")[:2] == (0, "6  triangle.txt\n")
    read = {"format": "edgelist", "nodes": 3, "edges": 3, "directed": False}
    counted = json.loads(run("search path.csv triangle.txt --count --distinct --json")[1])
    assert counted == {"file": "triangle.txt", "graph": 1, "count": "3", "read": read}
    listed = run("search path.csv path.json --list --edge-label kind")
    assert listed == (0, "path.json  a -> 9, b -> 8, c -> 7\n", "")
    assert run("search triangle.txt many.g6 --plot match.png")[0] == 0
    assert Path("match.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("absent.gml triangle.txt", "No such file"),
        ("arrows.d6 triangle.txt", "arrows.d6 is directed and triangle.txt is undirected"),
    ],
)
def test_search_goes_on_after_trouble_with_a_host(run, line, message):
    status, out, err = run(f"search triangle.txt {line}")
    assert (status, out) == (2, "triangle.txt\n") and message in err
    assert run("search many.g6 triangle.txt")[0] == 2


def test_molecules_and_rdf_need_no_options(run):
    from rdkit import Chem

    Path("left.smi").write_text("C[C@H](N)O left\n")
    Path("many.smi").write_text("N[C@@H](C)O a\nC[C@@H](N)O b\nO[C@H](C)N c\n")
    Chem.MolToMolFile(Chem.AddHs(Chem.MolFromSmiles("N[C@@H](C)O")), "left.mol")
    Path("a.ttl").write_text('[] <urn:p> "chat"@fr .')
    Path("b.nq").write_text('_:x <urn:p> "chat"@fr .\n')
    assert run("compare left.smi left.mol")[0] == run("compare a.ttl b.nq")[0] == 0
    assert run("dedupe many.smi")[1] == "N[C@@H](C)O a\nC[C@@H](N)O b\n"
    assert run("search left.smi many.smi -c")[1].count("1  many.smi") == 3
    assert "no node has the attribute 'elment'" in run("hash left.smi --node-label elment")[2]
    assert "--report" in run("dedupe a.ttl")[2]


def test_what_was_read_is_said_on_a_terminal_and_in_json(run, monkeypatch):
    read = json.loads(run("compare path.csv arrows.d6 --json --directed")[1])["read"]
    assert [list(one.values()) for one in read] == [
        ["edgelist", 3, 2, True],
        ["digraph6", 3, 2, True],
    ]
    Path("empty.txt").touch()
    assert run("hash empty.txt") == (2, "", "isohash: empty.txt holds no graph\n")
    assert run("hash many.g6 path.json", layouts=True)[2].count(" as ") == 0
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    assert "read path.json as json: 3 nodes, 2 edges" in run("hash path.json", layouts=True)[2]


def test_an_inferred_layout_is_always_said(run):
    assert run("hash triangle.txt", layouts=True)[2] == (
        "isohash: read triangle.txt as edgelist (ends in columns 1 and 2, between spaces): "
        "3 nodes, 3 edges, undirected\n"
    )
    assert "read - as lgl: 3 nodes, 2 edges" in run("hash -", "# a\nb\n# b\nc\n", layouts=True)[2]


def test_catalog(run):
    Path("library.smi").write_text("CCO ethanol\nOCC\nc1ccccc1O phenol\nCCC propane\n")
    Path("q.smi").write_text("CO\n")
    assert run("catalog search absent.db q.smi")[0] == 2 and not Path("absent.db").exists()
    assert run("catalog add c.db library.smi")[:2] == (
        0,
        "4 graphs added, 3 new classes, 3 in all\n",
    )
    assert run("catalog search c.db q.smi")[:2] == (0, "0\tethanol\tlibrary.smi:2\n1\tphenol\n")
    assert run("catalog find c.db q.smi")[:2] == (1, "")
    found = json.loads(run("catalog find c.db library.smi --json")[1].splitlines()[2])
    assert (found["id"], found["names"], found["graph"]) == (1, ["phenol"], 3)
    assert run("catalog add k.db path.json --edge-label knid")[0] == 2 and not Path("k.db").exists()
    assert run("catalog add k.db path.json --edge-label kind")[0] == 0
    assert run("catalog find k.db path.csv")[:2] == (0, "path.csv\t0\tpath.json\n")
    assert "was made with" in run("catalog find k.db path.csv --edge-label other")[2]
    run("dedupe path.csv --catalog k.db --edge-label kind")
    assert run("catalog search k.db path.csv")[1] == "0\tpath.json\tpath.csv\n"


LIBRARY = "CCO a\nC(C)(C)(C)(C)C b\nCCCO c\nOCC d\nC[C@H](N)O |&1:1|\nCO e\n"


def test_a_bad_record_does_not_end_a_collection(run):
    Path("library.smi").write_text(LIBRARY)
    Path("q.smi").write_text("CCO\n")
    status, out, err = run("search q.smi library.smi")
    assert (status, out.split()[:3]) == (2, ["library.smi:1", "library.smi:3", "library.smi:4"])
    assert "library.smi, line 2" in err
    for command in ("hash", "hash --canonical"):
        status, out, err = run(f"{command} library.smi")
        assert (status, [line[-1] for line in out.splitlines()]) == (2, list("1346"))
        assert "line 2" in err and "library.smi:5" in err
    assert run("hash library.smi --skip-errors")[0] == 0
    status, _, err = run("dedupe library.smi -o out.smi")
    assert status == 2 and "--skip-errors" in err and not Path("out.smi").exists()
    assert run("dedupe library.smi --skip-errors")[:2] == (0, "CCO a\nCCCO c\nCO e\n")
    report = run("dedupe library.smi --skip-errors --report")[1]
    assert report.startswith("2\tlibrary.smi:1\tlibrary.smi:4\n")


def test_diff(run, monkeypatch):
    same = "no edits: the graphs are isomorphic\n"
    assert run("diff path.csv path.json --edge-label kind") == (0, same, "")
    status, out, _ = run("diff path.csv triangle.txt --exact --plot d.svg")
    assert (status, out[:7], out.splitlines()[1:]) == (1, "+ edge ", ["1 edit, proven least"])
    assert "only in the second" in Path("d.svg").read_text()
    result = json.loads(run("diff triangle.txt path.csv --json")[1])
    assert (result["isomorphic"], result["cost"], result["lower_bound"]) == (False, 1, 1)
    (edit,), image = result["edits"], dict(map(tuple, result["mapping"]))
    assert (edit["action"], {image[end] for end in edit["old"]}) == ("delete", {"a", "c"})
    assert run("diff path.csv arrows.d6")[0] == 2
    monkeypatch.setenv("FORCE_COLOR", "1")
    assert run("diff triangle.txt path.csv")[1].startswith("\x1b[31m- edge")
    monkeypatch.setenv("NO_COLOR", "1")
    assert run("diff triangle.txt path.csv")[1].startswith("- edge")


def test_common(run):
    status, out, _ = run("common path.csv triangle.txt --plot c.png")
    assert (status, out.splitlines()[0]) == (0, "3 nodes and 2 edges in common")
    assert Path("c.png").read_bytes()[1:4] == b"PNG"
    result = json.loads(run("common path.csv triangle.txt --induced --connected --json")[1])
    assert (result["nodes"], result["edges"], len(result["mapping"])) == (2, 1, 2)
    assert run("common - triangle.txt", "A?\n")[:2] == (1, "0 nodes and 0 edges in common\n")


def test_common_with_rings_a_cut_off_and_positions(run):
    assert run("common path.csv triangle.txt --whole-rings")[:2] == (
        1,
        "0 nodes and 0 edges in common\n",
    )
    assert run("common path.csv triangle.txt --at-least 3")[:2] == (
        1,
        "fewer than 3 edges in common\n",
    )
    assert json.loads(run("common path.csv triangle.txt --at-least 3 --json")[1])["mapping"] is None
    for name, places in (("a", [0, 1, 2]), ("b", [2.1, 1, 0])):
        g = nx.path_graph(3)
        nx.set_node_attributes(g, dict(enumerate(map(float, places))), "x")
        nx.write_graphml(g, f"{name}.graphml")
    assert run("common a.graphml b.graphml --position x")[1].endswith("0 -> 2\n1 -> 1\n2 -> 0\n")
    for flags, cause in (("--closest", "coordinates"), ("--position y", "numbers in y")):
        status, _, error = run(f"common a.graphml b.graphml {flags}")
        assert status == 2 and cause in error


def test_the_core_of_several_graphs(run):
    files = "path.csv triangle.txt triangle.txt"
    assert run(f"common {files}")[1].startswith("3 nodes and 2 edges in 3 of 3 graphs\n")
    status, out, _ = run(f"common {files} --share 0.6 --whole-rings --plot core.png")
    assert status == 0 and "path.csv  lacks it" in out and Path("core.png").exists()
    result = json.loads(run(f"common {files} --share 0.6 --json")[1])
    assert len(result["core"]) == 3 and [x["mapping"] is None for x in result["mappings"]] == [
        1,
        0,
        0,
    ]
    assert run(f"common {files} --at-least 3")[0] == 1
    assert [run(f"common {files} {flag}")[0] for flag in ("--induced", "--share 2")] == [2, 2]


def test_search_with_a_limit_and_workers(run):
    assert run("search path.csv triangle.txt -c --limit 4 --workers 2")[1] == "4  triangle.txt\n"
    assert len(run("search path.csv triangle.txt --list --limit 2")[1].splitlines()) == 2
    assert "100%" in run("search path.csv triangle.txt -c --progress")[2]


@pytest.mark.parametrize("command", ["diff --exact", "common"])
def test_a_timeout_shows_the_best_so_far(run, command):
    lines = b"".join(
        nx.to_graph6_bytes(nx.gnm_random_graph(60, 700, i), header=False) for i in (1, 2)
    )
    status, out, err = run(f"{command} - --timeout 0.3", lines.decode())
    assert status == 2 and "best answer so far" in err and len(out.splitlines()) > 50


def test_compare(run):
    labelled = run("compare path.csv path.json --edge-label kind")
    assert labelled == (0, "isomorphic\na -> 9\nb -> 8\nc -> 7\n", "")
    status, out, err = run("compare path.csv triangle.txt")
    assert (status, out) == (1, "not isomorphic\nedges: 2 in the first graph, 3 in the second\n")
    assert err.splitlines() == [
        "isohash: ignored the edge attributes 'Kind' (see --edge-label)",
        "isohash: isohash diff shows where they differ",
    ]
    assert run("compare - arrows.d6 --undirected", "x y\ny z\n")[0] == 0
    assert run("compare -", "Bg\nBw\n")[0] == 1
    result = json.loads(run("compare path.csv path.json --edge-label kind --json")[1])
    assert (result["isomorphic"], result["mapping"]) == (True, [["a", 9], ["b", 8], ["c", 7]])


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("compare path.csv absent.gml", "absent.gml: No such file"),
        ("compare path.csv .", ".: it holds no TU data set"),
        ("compare path.csv", "exactly two graphs"),
        ("compare many.g6 path.csv", "many.g6 holds several graphs"),
        ("compare path.csv -", "- holds no graph"),
        ("compare - -", "only once"),
        ("compare path.csv arrows.d6", "arrows.d6 is directed and path.csv is undirected"),
        ("compare path.csv path.json --edge-label knid", "no edge has the attribute 'knid'"),
        ("compare path.csv path.json --timeout 0", "timeout of 0 s"),
        ("compare path.csv path.json --timeout soon", "no number of seconds"),
        ("compare path.csv path.json --plot picture.nope", "not supported"),
        ("compare path.csv path.json --encoding nope", "no known text encoding"),
        ("symmetry triangle.txt --format gml", "triangle.txt, line 1: expected a key"),
        ("hash many.g6 --canonical --timeout 0", "many.g6:1: no answer"),
        ("hash many.g6 --timeout 0", "many.g6:1: no answer"),
        ("dedupe many.g6 --workers 0", "count of threads"),
        ("dedupe many.g6 -o absent/out.g6", "absent/out.g6: No such file"),
        ("dedupe many.g6 -o out.gml", "dedupe writes .g6"),
        ("dedupe arrows.d6 -o out.g6", "arrows.d6: graph6 cannot hold a directed graph"),
        ("dedupe many.g6 --catalog path.csv", "not an isohash catalog"),
        ("dedupe many.g6 --catalog c -o c", "would replace the catalog"),
        ("", "required"),
    ],
)
def test_mistakes_get_a_message_and_status_2(run, line, message):
    status, out, err = run(line)
    assert (status, out) == (2, "")
    assert message in err
    assert "Traceback" not in err
    assert {path.name: path.read_text() for path in Path().iterdir()} == FILES


def test_hash(run):
    path, triangle = nx.path_graph(3), nx.cycle_graph(3)
    status, out, err = run("hash triangle.txt absent many.g6")
    assert (status, err) == (2, "isohash: absent: No such file or directory\n")
    assert out.splitlines()[:2] == [
        f"{isohash.graph_hash(triangle)}  triangle.txt",
        f"{isohash.graph_hash(path)}  many.g6:1",
    ]
    last = run("hash --canonical --json --workers 2 many.g6")[1].splitlines()[-1]
    assert json.loads(last) == {
        "hash": isohash.canonical_hash(triangle),
        "file": "many.g6",
        "graph": 4,
        "read": {"format": "graph6", "nodes": 3, "edges": 3, "directed": False},
    }


def test_symmetry(run):
    assert run("symmetry -", "'a b' c\nc d\n") == (0, "order 2\n2 orbits\n'a b' d\nc\n", "")
    star = "".join(f"0 {v}\n" for v in range(1, 3001))
    assert int(Decimal(json.loads(run("symmetry --json -", star)[1])["order"])) == math.factorial(
        3000
    )


def test_dedupe(run):
    assert run("dedupe many.g6 triangle.txt") == (0, ">>graph6<<Bg\nBw\n", "")
    report = run("dedupe --report many.g6 triangle.txt")[1]
    assert report == "2\tmany.g6:1\tmany.g6:3\n3\tmany.g6:2\tmany.g6:4\ttriangle.txt\n"
    assert run("dedupe many.g6 -o many.g6")[0] == 0
    assert Path("many.g6").read_text() == ">>graph6<<Bg\nBw\n"
    run("dedupe triangle.txt many.g6 -o out.s6.gz")
    lines = gzip.decompress(Path("out.s6.gz").read_bytes()).split()
    assert [nx.from_sparse6_bytes(line).size() for line in lines] == [3, 2]


def test_what_dedupe_writes_reads_back(run):
    out = run("dedupe many.g6 path.csv path.json arrows.d6 --edge-label kind --optional kind")[1]
    assert len(out.splitlines()) == 4
    assert run("dedupe - --edge-label kind --optional kind", out)[1] == out


def test_a_failed_run_changes_neither_the_output_nor_the_catalog(run):
    status, _, err = run("dedupe broken.g6 -o many.g6 --catalog seen")
    assert (status, Path("many.g6").read_text()) == (2, FILES["many.g6"])
    assert err.startswith("isohash: broken.g6, line 4: ")
    assert run("dedupe - --catalog seen", "BW\n")[1] == "BW\n"
    assert run("dedupe many.g6 --catalog seen")[1] == ">>graph6<<Bw\n"
    assert (
        run("dedupe --report --catalog seen triangle.txt arrows.d6")[1]
        == "1\tclass 1\ttriangle.txt\n1\tnew\tarrows.d6\n"
    )
    with isohash.Catalog("seen") as catalog:
        assert [catalog.count(i) for i in range(len(catalog))] == [3, 3, 1]


def test_names_cannot_steer_the_terminal(run):
    Path("odd.csv").write_text("from,to,\x1b[2J\n\x1b[31m,\u202e,1\n", encoding="utf-8")
    for line in ("compare odd.csv odd.csv", "symmetry odd.csv"):
        _, out, err = run(line)
        assert r"\x1b[31m" in out
        assert (out + err).replace("\n", "").isprintable()


def test_plot(run):
    assert run("compare path.csv triangle.txt --plot picture.png")[0] == 1
    assert Path("picture.png").read_bytes().startswith(b"\x89PNG")


def test_version_and_a_lean_start(run):
    assert run("--version")[:2] == (0, f"isohash {isohash.__version__}\n")
    command = [sys.executable, "-X", "importtime", "-m", "isohash", "dedupe", "many.g6"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert done.stdout == ">>graph6<<Bg\nBw\n"
    assert not {"networkx", "numpy", "tqdm", "sqlite3"} & set(done.stderr.split())


def test_a_closed_pipe_ends_quietly(run):
    Path("long.g6").write_text("Bg\n" * 50_000)
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([*COMMAND, "hash", "long.g6"], **pipes) as process:
        process.stdout.readline()
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


def test_a_terminal_gets_a_progress_bar_for_long_work(run):
    ours, theirs = pty.openpty()
    termios.tcsetwinsize(theirs, (24, 80))
    os.set_blocking(ours, False)
    shown, command = b"", [*COMMAND, "dedupe", "-", "-o", "out.g6"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stderr=theirs) as process:
        for _ in range(600):
            process.stdin.write(nx.to_graph6_bytes(families.rook()) * 500)
            time.sleep(0.1)
            try:
                if b" graphs" in (shown := shown + os.read(ours, 999)):
                    break
            except BlockingIOError:
                pass
    assert b" graphs" in shown
    os.close(ours), os.close(theirs)


@pytest.mark.parametrize("label", [math.inf, math.nan])
def test_json_is_valid_whatever_the_labels(run, label):
    for name, weight in (("a.graphml", label), ("b.graphml", 2.5)):
        nx.write_graphml(nx.Graph([("a", "b", {"w": weight})]), name)
    _, out, _ = run("diff a.graphml b.graphml --edge-label w --json")
    (edit,) = json.loads(out, parse_constant=pytest.fail)["edits"]
    assert edit["old_label"] == {"$numberDouble": json.dumps(label)}


def test_diff_with_names_as_a_hint(run, tmp_path):
    ring = [f"n{v},n{(v + 1) % 80}\n" for v in range(80)]
    (tmp_path / "old.csv").write_text("".join(["source,target\n", *ring]))
    (tmp_path / "new.csv").write_text("".join(["source,target\n", "n5,extra\n", *ring[::-1]]))
    _, out, _ = run("diff old.csv new.csv --hint-names --effort 2")
    assert out.splitlines() == ["+ node 'extra'", "+ edge 'n5' -- 'extra'", "2 edits, proven least"]


def test_search_with_wildcards_and_roles(run, tmp_path):
    (tmp_path / "product.csv").write_text("source,target,kind\nx,m,*\ny,m,*\n")
    (tmp_path / "square.csv").write_text("source,target,kind\na,b,left\na,b,right\n")
    command = (
        "search product.csv square.csv --edge-label kind --any * --closed m --count --distinct"
    )
    assert run(command)[:2] == (1, "0  square.csv\n")
    assert run(f"{command} --shared x --shared y")[:2] == (0, "2  square.csv\n")
    status, _, err = run(f"{command} --shared z")
    assert status == 2 and "no node 'z'" in err
