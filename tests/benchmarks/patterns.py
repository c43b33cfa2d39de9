"""Patterns as people write them: standard cells in a chip, and circuits on quantum devices."""

import random
from functools import partial
from importlib.util import find_spec
from statistics import geometric_mean

import networkx as nx
from support import templates

import isohash
from benchmarks.measure import measure, print_header, print_row, shown, timed, times

TINY = "line-20"
LABELS = {"node_label": "label", "edge_label": "label"}


def folded(g, rails):
    """Without the rails. Each pin that was on one is part of its transistor's label."""
    g = g.copy()
    for v in [v for v in g if g.nodes[v]["label"] != "net"]:
        pins = ((rails[net], pin) for _, net, pin in g.edges(v, data="label") if net in rails)
        g.nodes[v]["label"] = g.nodes[v]["label"], *sorted(pins)
    g.remove_nodes_from(rails)
    return g


def rails_of(g):
    """The nets of the supplies and of the body pins, with their sides."""
    side = {"VGND": "ground", "VNB": "ground", "VPWR": "power", "VPB": "power"}
    return {v: side[name] for v, name in g.nodes(data="name") if name in side}


def with_folded_rails(pattern, host, inner, degrees):
    """The work-around without `closed` and `shared`. It misses cells whose ports are joined."""
    matches = isohash.all_subgraphs(pattern, host, distinct=True)
    return sum(all(degrees[m[u]] == degree for u, degree in inner) for m in matches)


def as_published(pattern, host, roles):
    return sum(1 for _ in isohash.all_subgraphs(pattern, host, distinct=True, **roles))


def cell_table(options, rng):
    rows = [x for x in templates.rows("distinct occurrences") if x["host"] == "housekeeping"]
    if not (rows := [row for row in rows if options.only in row["pattern"]]):
        return
    print_header("cell", "occurrences", "as published", "with folded rails", "found so")
    chip = templates.read("housekeeping", rng)
    plain_chip, totals = folded(chip, rails_of(chip)), [0, 0]
    hosts, degrees = [isohash.Graph(g, **LABELS) for g in (chip, plain_chip)], dict(chip.degree)
    for row in rows:
        cell = templates.read(row["pattern"], rng)
        roles, plain = templates.roles(cell), folded(cell, rails_of(cell))
        inner = [(u, cell.degree(u)) for u in roles["closed"] if cell.nodes[u]["label"] == "net"]
        ours = partial(as_published, isohash.Graph(cell, **LABELS), hosts[0], roles)
        theirs = partial(
            with_folded_rails, isohash.Graph(plain, **LABELS), hosts[1], inner, degrees
        )
        found, answer = theirs(), int(row["answer"])
        seconds = measure(ours, answer, options.limit), measure(theirs, found, options.limit)
        totals = [a + b for a, b in zip(totals, seconds, strict=True)]
        print_row(row["pattern"][5:], f"{answer:,}", *map(shown, seconds), f"{found:,}")
    print_row("all", "", *map(shown, totals), "")


def with_isohash(circuit, device):
    layout = isohash.best_subgraph(circuit, device, **templates.layout_keywords(circuit, device))
    return round(templates.layout_cost(circuit, device, layout), 6)


def vf2_layout(circuit, device):
    """A job for qiskit, with its circuit and target made in advance."""
    from math import exp

    from qiskit import QuantumCircuit
    from qiskit.circuit.library import CZGate, Measure
    from qiskit.converters import circuit_to_dag
    from qiskit.transpiler import InstructionProperties, Target
    from qiskit.transpiler.passes import VF2Layout

    def errors(costs):
        return {qubits: InstructionProperties(error=1 - exp(-cost)) for qubits, cost in costs}

    target, program = Target(num_qubits=len(device)), QuantumCircuit(len(circuit), len(circuit))
    couplers = nx.DiGraph(device).edges(data="cost")
    target.add_instruction(CZGate(), errors(((u, v), cost) for u, v, cost in couplers))
    target.add_instruction(Measure(), errors(((v,), cost) for v, cost in device.nodes(data="cost")))
    for u, v, gates in circuit.edges(data="gates"):
        for _ in range(gates):
            program.cz(u, v)
    program.measure(range(len(circuit)), range(len(circuit)))
    dag = circuit_to_dag(program)

    def job():
        search = VF2Layout(target=target, seed=-1, max_trials=0, call_limit=30_000_000)
        search.run(dag)
        layout = {u: search.property_set["layout"][qubit] for u, qubit in enumerate(dag.qubits)}
        return round(templates.layout_cost(circuit, device, layout), 6)

    return job


def layout_table(options, rng):
    print_header("circuit", "device", "least cost", "isohash", "VF2Layout", "its cost", "lead")
    leads = []
    for row in (x for x in templates.rows("least cost") if options.only in x["pattern"]):
        graphs = templates.read(row["pattern"], rng), templates.read(row["host"], rng)
        cost = with_isohash(*graphs)
        assert abs(cost - float(row["answer"])) < 2e-6
        ours = measure(partial(with_isohash, *graphs), cost, options.limit)
        cells = ["n/a"] * 3
        if find_spec("qiskit"):
            theirs, its_cost = timed(job := vf2_layout(*graphs))
            theirs = theirs if theirs > 1 else min(timed(job)[0] for _ in range(3))
            leads.append(theirs / ours)
            cells = shown(theirs), its_cost, times(leads[-1])
        print_row(row["pattern"][8:], row["host"][7:], cost, shown(ours), *cells)
    if leads:
        print(f"\nLead: {times(geometric_mean(leads))} in the geometric mean.")


def run(options):
    cell_table(options, random.Random(options.seed))
    layout_table(options, random.Random(options.seed))
