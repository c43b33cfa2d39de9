"""MD5 (RFC 1321). The coder's messages are so short that calling hashlib would cost the most.

Each step of one digest waits for the last, so several messages go side by side, in the lanes of
a vector.
"""

from math import sin

import cython
from cython import NULL, address, cast, cfunc, nogil, p_char, p_uchar, pointer, sizeof
from cython.cimports.isohash._core.digests.md5 import (
    BATCH,
    DIGEST_SIZE,
    LANES,
    Hasher,
    Lanes,
    Message,
    Words,
)
from cython.cimports.isohash._core.runtime.memory import allocate
from cython.cimports.isohash._core.runtime.run import Run, spend, zeroed
from cython.cimports.isohash._core.runtime.types import Status
from cython.cimports.libc.stdint import uint32_t
from cython.cimports.libc.string import memcpy, memset

_SINES = cython.declare(uint32_t[64], [int(abs(sin(step + 1)) * 2**32) for step in range(64)])


@cfunc
@nogil
@cython.inline
@cython.exceptval(check=False)
def _round_function(stage: cython.int, b: Words, c: Words, d: Words) -> Words:
    if stage == 0:
        return d ^ (b & (c ^ d))
    if stage == 1:
        return c ^ (d & (b ^ c))
    return b ^ c ^ d if stage == 2 else c ^ (b | ~d)


@cfunc
@nogil
@cython.inline
@cython.exceptval(check=False)
def _step(
    state: pointer[Words], words: pointer[Words], stage: cython.int, i: cython.int, turn: cython.int
) -> cython.void:
    b: Words = state[1]
    at: cython.int = (
        i if stage == 0 else 5 * i + 1 if stage == 1 else 3 * i + 5 if stage == 2 else 7 * i
    )
    total: Words = state[0] + words[at & 15] + _SINES[16 * stage + i]
    total += _round_function(stage, b, state[2], state[3])
    state[0], state[3], state[2] = state[3], state[2], b
    state[1] = b + ((total << turn) | (total >> (32 - turn)))


@cfunc
@nogil
@cython.inline
@cython.exceptval(check=False)
def _stage(
    state: pointer[Words], words: pointer[Words], stage: cython.int, turns: cython.int
) -> cython.void:
    """`turns` has the four rotations as two decimal digits each, so that they stay constants."""
    i: cython.int
    for i in range(0, 16, 4):
        _step(state, words, stage, i, turns // 1000000)
        _step(state, words, stage, i + 1, turns // 10000 % 100)
        _step(state, words, stage, i + 2, turns // 100 % 100)
        _step(state, words, stage, i + 3, turns % 100)


@cfunc
@nogil
@cython.exceptval(check=False)
def _compress_block(lanes: pointer[Lanes]) -> cython.void:
    state = cython.declare(Words[4])
    words = cython.declare(Words[16])
    memcpy(state, lanes.sums, sizeof(state))
    memcpy(words, lanes.words, sizeof(words))
    before = cython.declare(Words[4])
    memcpy(before, state, sizeof(state))
    _stage(state, words, 0, 7_12_17_22)
    _stage(state, words, 1, 5_09_14_20)
    _stage(state, words, 2, 4_11_16_23)
    _stage(state, words, 3, 6_10_15_21)
    i: cython.int
    for i in range(4):
        state[i] += before[i]
    memcpy(lanes.sums, state, sizeof(state))


@cfunc
@nogil
@cython.exceptval(check=False)
def _start(lanes: pointer[Lanes], lane: cython.int, message: pointer[Message]) -> cython.void:
    lanes.message[lane] = message
    lanes.sums[0][lane], lanes.sums[3][lane] = 0x67452301, 0x10325476
    lanes.sums[1][lane], lanes.sums[2][lane] = ~lanes.sums[3][lane], ~lanes.sums[0][lane]


@cfunc
@nogil
@cython.exceptval(check=False)
def _load(lanes: pointer[Lanes], lane: cython.int) -> cython.void:
    octets = lanes.message[lane].block
    i: cython.int
    for i in range(16):
        low: uint32_t = octets[0] | octets[1] << 8 | octets[2] << 16
        lanes.words[i][lane] = low | cast(uint32_t, octets[3]) << 24
        octets += 4
    lanes.message[lane].block = octets


@cfunc
@nogil
@cython.exceptval(check=False)
def _finish(lanes: pointer[Lanes], lane: cython.int) -> cython.void:
    digest = lanes.message[lane].digest
    i: cython.int
    for i in range(DIGEST_SIZE):
        digest[i] = (lanes.sums[i // 4][lane] >> 8 * (i % 4)) & 255
    lanes.message[lane] = NULL


@cfunc
@nogil
@cython.exceptval(check=False)
def _advance(lanes: pointer[Lanes]) -> cython.int:
    """Absorb a block in each busy lane, and return how many messages that ends."""
    lane: cython.int
    for lane in range(LANES):
        if lanes.message[lane] != NULL:
            _load(lanes, lane)
    _compress_block(lanes)
    ended: cython.int = 0
    for lane in range(LANES):
        if lanes.message[lane] != NULL and lanes.message[lane].block == lanes.message[lane].end:
            _finish(lanes, lane)
            ended += 1
    return ended


def hash_waiting(hasher: pointer[Hasher]) -> Status:
    lanes = cython.declare(Lanes)
    memset(address(lanes), 0, sizeof(Lanes))
    lane: cython.int
    started: cython.int = 0
    ended: cython.int = 0
    while ended < hasher.count:
        for lane in range(LANES):
            if lanes.message[lane] == NULL and started < hasher.count:
                _start(address(lanes), lane, hasher.waiting + started)
                started += 1
        ended += _advance(address(lanes))
        spend(hasher.run, 40)
    hasher.count = hasher.used = 0


def new_hasher(run: pointer[Run], longest: cython.size_t) -> pointer[Hasher]:
    hasher = cast(pointer[Hasher], zeroed(run, sizeof(Hasher)))
    hasher.run, hasher.room = run, longest + 256 * BATCH
    hasher.text = cast(p_uchar, allocate(address(run.arena), hasher.room))
    return hasher


def new_message(hasher: pointer[Hasher], size: cython.size_t, digest: p_char) -> p_char:
    """Room for the caller to fill at once. `digest` is set by the next `hash_waiting` at latest."""
    padded: cython.size_t = (size + 8) // 64 * 64 + 64
    if hasher.count == BATCH or hasher.used + padded > hasher.room:
        hash_waiting(hasher)
    octets = hasher.text + hasher.used
    hasher.waiting[hasher.count] = Message(octets, octets + padded, cast(p_uchar, digest))
    hasher.count += 1
    hasher.used += padded
    memset(octets + size, 0, padded - size)
    octets[size] = 0x80
    i: cython.size_t
    for i in range(8):
        octets[padded - 8 + i] = (cast(cython.ulonglong, size) * 8 >> 8 * i) & 255
    return cast(p_char, octets)
