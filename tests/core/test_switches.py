"""No stage changes an answer, whether it is off, forced, or faced with an option that is new."""

import inspect
import random
import re
from functools import cache, partial
from pathlib import Path

import igraph
import networkx as nx
import pytest
from support import edits, families, stages
from support.oracles import bliss_plain_group
from support.specs import scrambled_networkx

import isohash
from isohash._core.runtime import stage_table
from isohash._core.runtime.options import Options
from isohash._core.runtime.stage_table import OPTIONS, STAGES
from isohash._core.runtime.tuning import trace, tune

# Without these, a graph of a test's size reaches the late stages.
EARLY = [
    *stages.QUICK_MATCHES,
    *("pair_deepening", "prepared_look", "catalog_scan", "short_edit_search"),
    *("smaller_in_larger", "short_common_search", "symmetric_edit_search"),
]


def graph_questions(rng):
    """Each is a function and its answer, by bliss or by construction."""
    base = nx.random_regular_graph(3, 8, rng)
    cfi, twisted = (families.cfi(base, twist) for twist in (False, True))
    unions = families.rooks_and_shrikhandes(1, 1), families.rooks_and_shrikhandes(0, 2)
    square, tree = families.latin_square_graph(6, 3, rng), nx.random_labeled_tree(30, seed=rng)
    for g, h in ((cfi, twisted), unions, (nx.path_graph(4), nx.star_graph(3))):
        yield partial(isohash.are_isomorphic, g, h), False
    for g in (cfi, unions[0], square, tree, nx.cycle_graph(9)):
        h, order = scrambled_networkx(g, rng), bliss_plain_group(g)[0]
        yield partial(isohash.count_mappings, g, h, node_match=lambda a, b: a == b), order
        yield partial(isohash.canonical_hash, h), isohash.canonical_hash(g)
        yield partial(isohash.classify, [g, nx.complement(g), h]), [[0, 2], [1]]


def count_by_igraph(pattern, host, induced):
    small, large = (igraph.Graph(len(g), list(g.edges)) for g in (pattern, host))
    return len(large.get_subisomorphisms_lad(small, induced=induced))


def pattern_questions(rng):
    grid = nx.convert_node_labels_to_integers(nx.grid_2d_graph(3, 4))
    dense = nx.gnm_random_graph(11, 33, rng)
    pairs = [(nx.cycle_graph(n), grid) for n in (7, 8)]
    pairs += [(nx.random_labeled_tree(7, seed=rng), grid), (nx.star_graph(3), dense), (grid, grid)]
    pairs += [(nx.gnm_random_graph(7, m, rng), dense) for m in (12, 16)]
    pairs += [(nx.disjoint_union_all([nx.path_graph(2)] * 4), nx.balanced_tree(2, 3))]
    catalog = isohash.Catalog()
    catalog.add_many([grid, dense])
    for pattern, host in pairs:
        prepared = [isohash.Graph.from_networkx(g) for g in (pattern, host)]
        for induced in (False, True):
            count = count_by_igraph(pattern, host, induced)
            yield partial(isohash.count_subgraphs, pattern, host, induced=induced), count
            yield partial(isohash.is_subgraph, pattern, host, induced=induced), count > 0
            yield partial(isohash.is_subgraph, *prepared, induced=induced), count > 0
        yield (
            partial(isohash.count_subgraphs, pattern, host, limit=9),
            min(9, count_by_igraph(pattern, host, False)),
        )
        keywords = {"shared": [0]}  # alone, it shares with none
        yield partial(isohash.count_subgraphs, pattern, host, induced=True, **keywords), count
        hits = [i for i, g in enumerate([grid, dense]) if count_by_igraph(pattern, g, False)]
        yield lambda pattern=pattern: list(catalog.search(pattern)), hits


def cheapest_questions(rng):
    host = nx.gnm_random_graph(9, 16, rng)
    nx.set_node_attributes(host, {v: rng.randrange(20) for v in host}, "cost")

    def cost(mapping):
        return sum(host.nodes[v]["cost"] for v in mapping)

    for pattern in (nx.path_graph(7), nx.cycle_graph(5), nx.empty_graph(4)):
        matcher = nx.isomorphism.GraphMatcher(host, pattern)
        least = min(map(cost, matcher.subgraph_monomorphisms_iter()))
        yield (
            lambda p=pattern: cost(isohash.best_subgraph(p, host, node_cost="cost").values()),
            least,
        )


def size_in_common(a, b, induced, connected):
    mapping = isohash.common_subgraph(a.prepared(), b.prepared(), induced, connected)
    return edits.common_size(a, b, mapping, induced, connected)


def difference_questions(rng):
    """By brute force."""
    for _ in range(12):
        a, b = (families.random_spec(rng, 5) for _ in range(2))
        distance, catalog = edits.brute_force_distance(a, b), isohash.Catalog()
        catalog.add(b.prepared())
        yield partial(isohash.edit_distance, a.prepared(), b.prepared()), distance
        yield partial(catalog.near, a.prepared(), distance), [(0, distance)]
        for kind in ((False, False), (False, True), (True, False)):
            sizes = (edits.common_size(a, b, m, *kind) for m in edits.partial_mappings(a.n, b.n))
            yield partial(size_in_common, a, b, *kind), max(sizes)
    ring, path = nx.cycle_graph(5), nx.path_graph(5)
    yield partial(isohash.edit_distance, ring, path, node_match=lambda a, b: a == b), 1


@cache
def questions():
    makers = graph_questions, pattern_questions, cheapest_questions, difference_questions
    return [question for make in makers for question in make(random.Random(1))]


def stages_run(**tuning):
    asked = questions()
    tune(**tuning, traces=True)
    for ask, answer in asked:
        assert ask() == answer, ask
    return set(trace())


def late(stage):
    return stages.AT_ONCE | {"off": set(EARLY) - {stage}}


@pytest.mark.parametrize("stage", stages.SWITCHABLE)
def test_a_stage_that_is_off(stage):
    assert stage not in stages_run(off=[stage])
    assert stage not in stages_run(**stages.combined(late(stage), {"off": [stage]}))


@pytest.mark.parametrize("stage", stages.SWITCHABLE)
def test_a_stage_that_is_forced(stage):
    forced = [stage, "homomorphisms"] if stage == "vector_instructions" else [stage]
    assert stage in stages_run(**stages.combined(late(stage), {"forced": forced}))


def test_every_stage_stands_aside_for_an_option_that_it_does_not_know():
    ran = stages_run(forced=stages.SWITCHABLE, work_unit=0, strange_option=True)
    assert ran and not ran & set(stages.SWITCHABLE)


@pytest.mark.parametrize("keywords", [{"fixed": {0: 1}}, {"node_label": lambda data: 0}])
def test_the_shortcuts_stand_aside_for_what_only_the_matcher_knows(keywords):
    graphs = nx.path_graph(3), nx.path_graph(9)
    tune(forced=["corner"], traces=True)
    assert isohash.is_subgraph(*graphs) and "corner" in trace()
    tune(forced=["corner"], traces=True)
    assert isohash.is_subgraph(*graphs, **keywords) and "corner" not in trace()


def test_the_stages_of_the_stored_scheme_cannot_be_switched():
    for stage in ("refinement", "reduction", "deepening", "canonical_leaf", "no_such_stage"):
        with pytest.raises(ValueError, match=stage):
            tune(off=[stage])


def test_the_table_is_in_the_order_of_the_core():
    text = Path(stage_table.__file__).with_name("stages.pxd").read_text()
    options, names = (x.lower().split() for x in re.findall(r"enum \w+:\n((?: .*\n)+)", text))
    assert (options, names) == ([*OPTIONS], [*STAGES, "stage_count"])


def test_every_field_that_can_change_an_answer_has_a_bit():
    fields = {name for name in dir(Options) if name[0] != "_"} - {"given"}
    assert {
        x for x in fields if not Options(**{x: [1] if x in ("closed", "shared") else 1}).given
    } == {
        "timeout",
        "effort",
        "workers",
        "as_networkx",
    }


def test_each_function_of_two_graphs_passes_on_all_its_keywords():
    functions = filter(inspect.isfunction, (getattr(isohash, name) for name in isohash.__all__))
    keywords = {f: set(inspect.signature(f).parameters) & set(dir(Options)) for f in functions}
    of_two = [f for f, names in keywords.items() if "fixed" in names and f is not isohash.draw]
    assert len(of_two) >= 15
    for function in of_two:
        passed = re.findall(r"(\w+)=(?:\w+\()?\1\b", inspect.getsource(function))
        assert keywords[function] <= set(passed), function
