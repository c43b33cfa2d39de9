"""MD5 (RFC 1321). The coder's messages are so short that calling hashlib would cost the most."""

from math import sin

import cython
from cython import cast, cfunc, nogil, p_char, p_uchar, pointer
from cython.cimports.isohash._core.digests.md5 import DIGEST_SIZE
from cython.cimports.libc.stdint import uint32_t
from cython.cimports.libc.string import memset

_SINES = cython.declare(uint32_t[64], [int(abs(sin(step + 1)) * 2**32) for step in range(64)])


@cfunc
@nogil
@cython.inline
@cython.exceptval(check=False)
def _blend(stage: cython.int, b: uint32_t, c: uint32_t, d: uint32_t) -> uint32_t:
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
    state: pointer[uint32_t],
    words: pointer[uint32_t],
    stage: cython.int,
    i: cython.int,
    turn: cython.int,
) -> cython.void:
    b: uint32_t = state[1]
    at: cython.int = (
        i if stage == 0 else 5 * i + 1 if stage == 1 else 3 * i + 5 if stage == 2 else 7 * i
    )
    total: uint32_t = state[0] + words[at & 15] + _SINES[16 * stage + i]
    total += _blend(stage, b, state[2], state[3])
    state[0], state[3], state[2] = state[3], state[2], b
    state[1] = b + ((total << turn) | (total >> (32 - turn)))


@cfunc
@nogil
@cython.inline
@cython.exceptval(check=False)
def _stage(
    state: pointer[uint32_t], words: pointer[uint32_t], stage: cython.int, turns: cython.int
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
def _absorb(sums: pointer[uint32_t], block: p_uchar) -> cython.void:
    words = cython.declare(uint32_t[16])
    state = cython.declare(uint32_t[4])
    i: cython.int
    for i in range(16):
        low: uint32_t = block[4 * i] | block[4 * i + 1] << 8 | block[4 * i + 2] << 16
        words[i] = low | cast(uint32_t, block[4 * i + 3]) << 24
    for i in range(4):
        state[i] = sums[i]
    _stage(state, words, 0, 7_12_17_22)
    _stage(state, words, 1, 5_09_14_20)
    _stage(state, words, 2, 4_11_16_23)
    _stage(state, words, 3, 6_10_15_21)
    for i in range(4):
        sums[i] += state[i]


def md5_into(digest: p_char, message: p_char, size: cython.size_t) -> cython.void:
    """Pads the message in place."""
    octets = cast(p_uchar, message)
    padded: cython.size_t = (size + 8) // 64 * 64 + 64
    memset(octets + size, 0, padded - size)
    octets[size] = 0x80
    i: cython.size_t
    for i in range(8):
        octets[padded - 8 + i] = (cast(cython.ulonglong, size) * 8 >> 8 * i) & 255
    sums = cython.declare(uint32_t[4])
    sums[0], sums[3] = 0x67452301, 0x10325476
    sums[1], sums[2] = ~sums[3], ~sums[0]
    for i in range(padded // 64):
        _absorb(sums, octets + 64 * i)
    for i in range(DIGEST_SIZE):
        cast(p_uchar, digest)[i] = (sums[i // 4] >> 8 * (i % 4)) & 255
