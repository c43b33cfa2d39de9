"""Distances from one vertex, by breadth-first search."""

from cython import cast, pointer, sizeof
from cython.cimports.isohash._core.graph.links import Links, link_count
from cython.cimports.isohash._core.runtime.run import Run, filled, indices, spend, zeroed
from cython.cimports.isohash._core.runtime.types import NONE, Index, Status
from cython.cimports.isohash._core.subgraph.tethers import Ball


def new_ball(run: pointer[Run], n: Index) -> pointer[Ball]:
    ball = cast(pointer[Ball], zeroed(run, sizeof(Ball)))
    ball.distance, ball.members = filled(run, n, NONE), indices(run, n)
    return ball


def fill_ball(
    run: pointer[Run], ball: pointer[Ball], g: pointer[Links], centre: Index, most: Index
) -> Status:
    """It stops once it has read about `most` links."""
    for i in range(ball.count):
        ball.distance[ball.members[i]] = NONE
    ball.distance[centre], ball.members[0], ball.count, ball.radius = 0, centre, 1, g.n
    done: Index = 0
    while done < ball.count:
        v, done = ball.members[done], done + 1
        if (most := most - link_count(g, v)) < 0:
            ball.radius = ball.distance[v]
            break
        for arc in range(g.first[v], g.first[v + 1]):
            if ball.distance[g.head[arc]] == NONE:
                ball.distance[g.head[arc]] = ball.distance[v] + 1
                ball.members[ball.count], ball.count = g.head[arc], ball.count + 1
        spend(run, 1 + link_count(g, v))
