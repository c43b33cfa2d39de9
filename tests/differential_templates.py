"""The differential run's checks of wildcards, closed and shared nodes, and `best_subgraph`."""

import random
from math import inf

import networkx as nx
import pytest
from support import families
from support.libraries import as_igraph, as_rustworkx
from support.predicates import PREDICATES
from support.specs import Spec
from support.templates import ANYTHING, Template, occurrence

import isohash


def unfolded_part(host, rng, most):
    """A pattern whose nodes stand for the host's, some for the same one; and their images."""
    image = rng.choices(range(host.n), k=rng.randint(0, most) if host.n else 0)
    on = {v: [u for u, x in enumerate(image) if x == v] for v in image}
    share = rng.choice([0.6, 1])
    kept = (e for e in host.edges if e[0] in on and e[1] in on and rng.random() < share)
    edges = tuple((rng.choice(on[v]), rng.choice(on[w]), *rest) for v, w, *rest in kept)
    return Spec(tuple(host.labels[v] for v in image), edges), image


def with_wildcards(pattern, rng):
    share = rng.choice([0, 0.3, 1])

    def blurred(label):
        choices = [ANYTHING, frozenset([label, rng.randrange(3)]), frozenset([0, 1])]
        return rng.choice(choices) if rng.random() < share else label

    edges = tuple((*edge[:3], blurred(edge[3])) for edge in pattern.edges)
    return Spec(tuple(map(blurred, pattern.labels)), edges)


def some_nodes(pattern, rng, shares):
    share = rng.choice(shares)
    return {u for u in range(pattern.n) if rng.random() < share}


def some_template(rng, directed=None):
    host = families.random_spec(rng, rng.randint(0, 6))
    if directed is not None:
        host = Spec(host.labels, tuple((u, v, directed, w) for u, v, _, w in host.edges))
    host = Spec(host.labels, host.edges[:14])
    pattern, image = unfolded_part(host, rng, 4)
    pattern = with_wildcards(
        pattern.near_miss(rng) if directed is None and rng.random() < 0.2 else pattern, rng
    )
    closed, shared = some_nodes(pattern, rng, [0, 0, 0.3]), some_nodes(pattern, rng, [0, 0.6, 1])
    shared |= {
        u for u, v in enumerate(image[: pattern.n]) if image.count(v) > 1 and rng.random() < 0.8
    }
    fixed = {}
    for u, v in enumerate(image[: pattern.n]):
        if rng.random() < 0.08 and {u, *(x for x in fixed if fixed[x] == v)} <= (
            shared if v in fixed.values() else {u}
        ):
            fixed[u] = v
    return Template(pattern, host, closed, shared, rng.random() < 0.3, fixed)


def posed(template, directed):
    """The two graphs and the keywords."""
    specs, keywords = (template.for_isohash(), template.host), template._asdict()
    keywords = {name: keywords[name] for name in ("closed", "shared", "induced", "fixed")}
    if directed is None:
        return [spec.prepared() for spec in specs], keywords
    return [x.networkx(directed) for x in specs], keywords | {"node_label": "c", "edge_label": "w"}


def as_image(mapping):
    return tuple(mapping[u] for u in range(len(mapping)))


def check_listings(template, graphs, keywords, images):
    listed = sorted(map(as_image, isohash.all_subgraphs(*graphs, **keywords)))
    assert listed == sorted(images) and isohash.count_subgraphs(*graphs, **keywords) == len(images)
    found = isohash.find_subgraph(*graphs, **keywords)
    assert as_image(found) in images if images else found is None
    assert isohash.is_subgraph(*graphs, **keywords) == bool(images)
    symmetries = template.symmetries()
    wanted = sorted({occurrence(image, symmetries) for image in images})
    listed = list(map(as_image, isohash.all_subgraphs(*graphs, True, **keywords)))
    assert sorted(occurrence(x, symmetries) for x in listed) == wanted and set(listed) <= set(
        images
    )
    assert isohash.count_subgraphs(*graphs, True, **keywords) == len(wanted)


def check_templates(rng):
    directed = rng.choice([None, False, True])
    template = some_template(rng, directed)
    graphs, keywords = posed(template, directed)
    images = list(template.all_costs())
    if directed is not None and rng.random() < 0.3:
        test, values = rng.choice([*filter(None, PREDICATES.values())]), []
        for g in graphs:
            values.append(rng.choices(range(3), k=len(g)))
            nx.set_node_attributes(g, dict(enumerate(values[-1])), "x")
        keywords["node_match"] = lambda a, b: test(a["x"], b["x"])
        images = [
            x for x in images if all(test(values[0][u], values[1][v]) for u, v in enumerate(x))
        ]
    check_listings(template, graphs, keywords, images)
    if directed is None and not template.fixed:
        catalog = isohash.Catalog()
        catalog.add(graphs[1])
        del keywords["fixed"]
        assert list(catalog.search(graphs[0], **keywords)) == [0] * bool(images)


def with_costs(template, graphs, rng):
    """The template with costs, and those as keywords. An attribute is written on the host."""
    values = rng.choice([[1], [0, 1, 2], [-1, 0.5, 3], [0.1, 0.2, 0.3, inf], [-7.7, 2**0.5, 1e-3]])
    seed, host, keywords = rng.random(), graphs[1], {}

    def drawn(*subjects):
        return random.Random(f"{seed}{subjects}").choice(values)

    ways = ["function", None] + ["name"] * 2 * isinstance(host, nx.Graph)
    if (way := rng.choice(ways)) == "name":
        nx.set_node_attributes(host, {v: drawn(v) for v in host}, "cost")
        template, keywords["node_cost"] = template._replace(node_cost=lambda _, v: drawn(v)), "cost"
    elif way:
        template, keywords["node_cost"] = template._replace(node_cost=drawn), drawn
    if (way := rng.choice(ways)) == "name":
        host.clear_edges()
        edges = enumerate(template.host.edges)
        host.add_edges_from((u, v, {"w": w, "cost": drawn(at)}) for at, (u, v, _, w) in edges)
        template, keywords["edge_cost"] = (
            template._replace(edge_cost=lambda *x: drawn(x[2])),
            "cost",
        )
    elif way:
        template, keywords["edge_cost"] = (
            template._replace(edge_cost=lambda *x: drawn(*x[:2])),
            drawn,
        )
    return template, keywords


def check_cheapest_subgraph(rng):
    directed = rng.choice([None, False, True])
    template = some_template(rng, directed)
    graphs, keywords = posed(template, directed)
    template, costs = with_costs(template, graphs, rng)
    if directed is not None and template.host.edges and rng.random() < 0.2:
        graphs[1] = rng.choice([as_igraph, as_rustworkx])(graphs[1])
    found, least = isohash.best_subgraph(*graphs, **costs, **keywords), template.least_cost()
    assert found is None if least == inf else template.cost(found) == pytest.approx(least)
