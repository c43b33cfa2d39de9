"""Orbits under the automorphisms that fix a search's decisions, as far as the generators show them.

Once a pair has been searched, no better answer has any pair from the orbits of its two vertices.
"""

from cython import NULL, cast, pointer, sizeof
from cython.cimports.isohash._core.difference.symmetry import Symmetry
from cython.cimports.isohash._core.runtime.run import Run, copied, filled, indices, zeroed
from cython.cimports.isohash._core.runtime.types import Index, Indices, Status


def new_symmetry(
    run: pointer[Run], n: Index, moves: Indices, move_count: Index
) -> pointer[Symmetry]:
    """A move is three words: a vertex, a generator's number and the image. They come sorted."""
    s = cast(pointer[Symmetry], zeroed(run, sizeof(Symmetry)))
    s.first, s.reached, s.blocked = (
        filled(run, n + 1, 0),
        filled(run, n, False),
        filled(run, move_count, 0),
    )
    s.n, s.generator, s.image = n, indices(run, move_count), indices(run, move_count)
    for move in range(move_count):
        s.first[moves[3 * move] + 1] += 1
        s.generator[move], s.image[move] = moves[3 * move + 1], moves[3 * move + 2]
    for v in range(n):
        s.first[v + 1] += s.first[v]
    return s


def clone_symmetry(
    run: pointer[Run], s: pointer[Symmetry], copy: pointer[pointer[Symmetry]]
) -> Status:
    """For a helper. `s` may be NULL."""
    copy[0] = NULL
    if s != NULL:
        copy[0] = cast(pointer[Symmetry], zeroed(run, sizeof(Symmetry)))
        copy[0][0] = s[0]
        copy[0].blocked, copy[0].reached = (
            copied(run, s.blocked, s.first[s.n]),
            filled(run, s.n, False),
        )


def list_orbit(s: pointer[Symmetry], v: Index, orbit: Indices) -> Index:
    """`s` may be NULL. Return the length."""
    orbit[0] = v
    if s == NULL or s.first[v] == s.first[v + 1]:
        return 1
    done: Index = 0
    count: Index = 1
    s.reached[v] = True
    while done < count:
        for move in range(s.first[orbit[done]], s.first[orbit[done] + 1]):
            if not s.blocked[s.generator[move]] and not s.reached[s.image[move]]:
                s.reached[s.image[move]], orbit[count] = True, s.image[move]
                count += 1
        done += 1
    for i in range(count):
        s.reached[orbit[i]] = False
    return count
