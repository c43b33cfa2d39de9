"""Compares and ranks words: sequences of integers of any length."""

import cython
from cython import cfunc, nogil, pointer
from cython.cimports.isohash._core.runtime.run import Run, copy_into, spend
from cython.cimports.isohash._core.runtime.types import Index, Indices, Status, Work


def compare_words(a: Indices, a_length: Work, b: Indices, b_length: Work) -> cython.int:
    """Negative, zero or positive; shorter words come first."""
    if a_length != b_length:
        return -1 if a_length < b_length else 1
    for i in range(a_length):
        if a[i] != b[i]:
            return -1 if a[i] < b[i] else 1
    return 0


@cfunc
@nogil
@cython.exceptval(check=False)
def _compare(words: Indices, bounds: pointer[Work], i: Index, j: Index) -> cython.int:
    return compare_words(
        words + bounds[i], bounds[i + 1] - bounds[i], words + bounds[j], bounds[j + 1] - bounds[j]
    )


@cfunc
@nogil
def _merge_sort(
    run: pointer[Run],
    words: Indices,
    bounds: pointer[Work],
    order: Indices,
    count: Index,
    spare: Indices,
) -> Status:
    if count < 2:
        return 0
    half: Index = count // 2
    _merge_sort(run, words, bounds, order, half, spare)
    _merge_sort(run, words, bounds, order + half, count - half, spare)
    if _compare(words, bounds, order[half - 1], order[half]) <= 0:
        return spend(run, bounds[order[half] + 1] - bounds[order[half]])
    copy_into(spare, order, half)
    left: Index = 0
    right = half
    while left < half:
        if right == count or _compare(words, bounds, spare[left], order[right]) <= 0:
            order[left + right - half] = spare[left]
            left += 1
        else:
            order[left + right - half] = order[right]
            right += 1
        spend(run, 4)


def rank_words(
    run: pointer[Run],
    words: Indices,
    bounds: pointer[Work],
    count: Index,
    order: Indices,
    rank: Indices,
) -> Status:
    """Sort the words `words[bounds[i]:bounds[i + 1]]`. Equal words get equal ranks, from 0 up."""
    for i in range(count):
        order[i] = i
    _merge_sort(run, words, bounds, order, count, rank)
    current: Index = 0
    for i in range(count):
        current += i > 0 and _compare(words, bounds, order[i - 1], order[i]) != 0
        rank[order[i]] = current
        spend(run, 4)
