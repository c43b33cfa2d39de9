"""A file's column of numbers, read in one pass if each is in its one plain spelling."""

import cython
from cython import Py_ssize_t, cfunc

_MOST_DIGITS = cython.declare(Py_ssize_t, 18)  # before the point, so that they fit 64 bits


def plain_numbers(texts: list, whole: cython.bint = False) -> list | None:
    """The values, if all texts are like -12, or without `whole` also like 1.0, 0.25 or 1e-05."""
    numbers: list = []
    # Equal node numbers become one object, which saves memory and speeds up their look-ups.
    shared: list = [None] * (len(texts) + 1 if whole else 0)
    text: str
    for text in texts:
        first: Py_ssize_t = _has(text, 0, "-")
        end: Py_ssize_t = _after_digits(text, first)
        if not 0 < end - first <= _MOST_DIGITS or (text[first] == "0" and end - first > 1):
            return None
        if end < len(text):
            if whole or not _is_plain_fraction(text, end):
                return None
            numbers.append(float(text))
            continue
        value: cython.longlong = _magnitude(text, first)
        if first and not value:
            return None
        if first or value >= len(shared):
            numbers.append(-value if first else value)
            continue
        if shared[value] is None:
            shared[value] = value
        numbers.append(shared[value])
    return numbers


@cfunc
@cython.inline
def _has(text: str, at: Py_ssize_t, mark: cython.Py_UCS4) -> cython.bint:
    return at < len(text) and text[at] == mark


@cfunc
@cython.inline
def _after_digits(text: str, at: Py_ssize_t) -> Py_ssize_t:
    while at < len(text):
        digit: cython.Py_UCS4 = text[at]
        if not "0" <= digit <= "9":
            break
        at += 1
    return at


@cfunc
@cython.inline
def _magnitude(text: str, first: Py_ssize_t) -> cython.longlong:
    value: cython.longlong = 0
    at: Py_ssize_t
    for at in range(first, len(text)):
        value = 10 * value + cython.cast(cython.int, ord(text[at])) - ord("0")
    return value


@cfunc
def _is_plain_fraction(text: str, at: Py_ssize_t) -> cython.bint:
    """Whether the rest is decimals with no needless zero, then perhaps a power such as e-05."""
    if text[at] == ".":
        end: Py_ssize_t = _after_digits(text, at + 1)
        if end == at + 1 or (text[end - 1] == "0" and end > at + 2):
            return False
        at = end
    if _has(text, at, "e") and _has(text, at + 1, "-") and _after_digits(text, at + 2) == at + 4:
        at += 4
    return at == len(text)
