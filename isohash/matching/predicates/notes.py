"""Notes for a predicate's exception."""

import re
import reprlib


def note_failure(error: Exception, part: str, first: object, second: object) -> None:
    error.add_note(
        f"{part}_match raised this for {part} {reprlib.repr(first)} of the first graph "
        f"and {part} {reprlib.repr(second)} of the second."
    )


def note_wrong_helper(error: Exception, predicate: object, multigraphs: bool) -> None:
    helper = re.match(r"(\w+)_multiedge_match\.", getattr(predicate, "__qualname__", ""))
    if helper and not multigraphs:
        error.add_note(
            f"{helper[1]}_multiedge_match is for multigraphs; use {helper[1]}_edge_match here."
        )
