"""What separates a table's cells."""

import re

from isohash.formats.base.source import Source, option
from isohash.formats.tabular.cells import BLANKS, split_line

# What networkx writes: two nodes, which may be tuples, and perhaps a dict.
_NETWORKX_ROW = re.compile(r"""\([^()]*\)\s+\([^()]*\)(\s|$)|(("[^"]*"|\S+)\s+){2}\{.*\}$""")
_TWO_NUMBERS = re.compile(r"\d+\s+\d+(\s+\d+)?")
# But not `Room 1,Desk 2`.
_WEIGHTED_PAIR = re.compile(r"(?!\S+\s+\d+[,;|])(\S*[^\s,;|]\s+){2}-?[.\d]+")
_QUOTED = re.compile(r'(?<![^\s,;|])"(?:[^"]|"")*+"')
_SAMPLE = 300


def separator_of(lines: list[str], source: Source) -> str | None:
    filled = _filled(lines[: 2 * _SAMPLE] + lines[2 * _SAMPLE :][-2 * _SAMPLE :]) or _filled(lines)
    sample = filled[min(len(filled) // 2, 10) :][-_SAMPLE:]  # clear of any title
    if sample and all(_NETWORKX_ROW.match(line) for line in sample):
        return None
    masked = [_masked(line) for line in sample]
    marks: list[str | None] = [mark for mark in "\t;,|" if _separates(mark, masked)]
    if not marks or marks[0] == "\t":
        return marks[0] if marks else None
    if _names_hold(marks, masked):
        return None
    whole = [_masked(line) for line in filled[:_SAMPLE]]
    spaced = {len(line.split()) for line in whole}
    marks += [None] * (len(spaced) == 1 and min(spaced) > 2 and _has_clean_ends(None, whole, marks))
    fitting = [mark for mark in marks if _has_clean_ends(mark, masked, marks)] or marks
    patchy = len(spaced) == 1 < min(spaced) and not any(
        all(x in y for y in whole) for x in marks if x
    )
    if None not in fitting and (patchy or all(map(_WEIGHTED_PAIR.fullmatch, whole))):
        fitting.append(None)
    for test in (_splits_evenly, _links_rows, _is_no_punctuation):
        fitting = [mark for mark in fitting if test(mark, filled[:_SAMPLE])] or fitting
    if len(fitting) > 1:
        shown = " or ".join(repr(mark or " ") for mark in fitting)
        line = 1 + next(i for i, text in enumerate(lines) if text.strip(" ") == sample[0])
        raise source.error(
            f"the separator may be {shown}; say which with {option('separator')}", line
        )
    return fitting[0]


def _filled(lines: list[str]) -> list[str]:
    return [line.strip(" ") for line in lines if line.strip(BLANKS + ",;")]


def _names_hold(marks: list[str | None], lines: list[str]) -> bool:
    """Whether spaces separate, though these marks occur in most rows."""
    if len(lines[0].split()) < 2 or not _splits_evenly(None, lines):
        return False
    if any(re.search(r"[,;|](\s|$)|\s[,;|]", line) for line in lines):
        return False
    weighted = all(map(_WEIGHTED_PAIR.fullmatch, lines))
    if weighted and not any(all(mark in line for line in lines) for mark in marks if mark):
        return True
    return _links_rows(None, lines) and not any(_links_rows(mark, lines) for mark in marks)


def _masked(line: str) -> str:
    """With quoted text and a closing dict made harmless."""
    bare = _QUOTED.sub("q", line) if '"' in line else line
    return bare.partition("{")[0] + "d" if bare.endswith("}") and "{" in bare else bare


def _has_clean_ends(mark: str | None, lines: list[str], rivals: list[str | None]) -> bool:
    others = [rival for rival in rivals if rival not in (None, mark)]
    ends = (cell for line in lines for cell in line.split(mark)[:2])
    return not any(rival in cell for cell in ends for rival in others if rival)


def _splits_evenly(mark: str | None, lines: list[str]) -> bool:
    return len({len(_masked(line).split(mark)) for line in lines}) == 1


def _links_rows(mark: str | None, lines: list[str]) -> bool:
    pairs = [cells for line in lines if len(cells := split_line(line, mark)) > 1]
    return not {cells[0] for cells in pairs}.isdisjoint(cells[1] for cells in pairs)


def _is_no_punctuation(mark: str | None, lines: list[str]) -> bool:
    """A comma may belong to a decimal number, or to a name such as Smith, J."""
    return mark != "," or any(re.search(r"(?<!\d),(?! )|,(?![\d ])", line) for line in lines)


def _separates(mark: str, sample: list[str]) -> bool:
    rows = [split_line(line, mark) for line in sample]
    pairs = [cells for cells in rows if len(cells) > 1]
    if 2 * len(pairs) < len(rows) or not pairs:
        return any(mark in line for line in sample) and all(map(_is_one_word, rows))
    if any(_TWO_NUMBERS.fullmatch(cells[0]) for cells in rows if cells):
        return False
    spaced = any(" " in cell for cells in pairs for cell in cells)
    aligned = any("" in cells[:2] for cells in pairs) or len(pairs) < len(rows)
    return mark != "\t" or spaced or not aligned


def _is_one_word(cells: list[str]) -> bool:
    return len(cells) != 1 or not re.search(r"[\s,;|]", cells[0])
