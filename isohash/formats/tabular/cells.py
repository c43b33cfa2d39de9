"""Cuts the text of an edge list into rows of cells, whatever separates them."""

import csv
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import compress
from typing import NamedTuple

from isohash.formats.base.source import Source, option

_BLANKS = " \t\u200b\u3000"
# A spreadsheet's #REF! is no comment.
_COMMENT = re.compile(r"\s*(#(?!N/A|[A-Z/0]+[!?])|%|//|```)")
_TRAILING_COMMENT = re.compile(r"(?<!\s)\s++#(\s.*)?$")
_WORD = re.compile(r""""(?:[^"]|"")*+"(?!\S)|'[^']*'(?!\S)|\([^()]*\)(?!\S)|\S+""")
_DICT_OR_WORD = re.compile(r"\{.*|" + _WORD.pattern)
# What networkx writes: two nodes, which may be tuples, and perhaps a dict.
_NETWORKX_ROW = re.compile(r"""\([^()]*\)\s+\([^()]*\)(\s|$)|(("[^"]*"|\S+)\s+){2}\{.*\}$""")
_TWO_NUMBERS = re.compile(r"\d+\s+\d+(\s+\d+)?")
# But not `Room 1,Desk 2`.
_WEIGHTED_PAIR = re.compile(r"(?!\S+\s+\d+[,;|])(\S*[^\s,;|]\s+){2}-?[.\d]+")
_QUOTED = re.compile(r'(?<![^\s,;|])"(?:[^"]|"")*+"')
_RULE = re.compile(r"[\s|:]*---[\s|:-]*")
_OPENING = re.compile("[\"'({]")
_SAMPLE = 300


class Row(NamedTuple):
    line: int
    cells: list[str]


@dataclass
class Table:
    rows: list[Row]  # none is empty, or ends in an empty cell
    comments: list[Row]  # those above the first edge may name the columns or the direction
    separator: str | None  # None: any white space
    ruled: bool = False  # a Markdown table, whose first row is its header


def cells_in_column(rows: list[Row], at: int) -> set[str]:
    return {cells[at] for _, cells in rows if at < len(cells)} - {""}


def read_table(source: Source) -> Table:
    lines, options = source.text().split("\n"), source.options
    declared = re.fullmatch(r'"?sep=(.)"?\W*', lines[0])
    if declared:
        lines[0] = ""
    comments = _take_comments(lines) if options.comments is not False else {}
    ruled = options.separator is None and _take_markdown(lines)
    given = options.separator or ("|" if ruled else declared and declared[1])
    separator = (None if given == " " else given) if given else _separator(lines, source)
    if separator is not None:
        lines = [
            _with_dict_quoted(line, separator) if line.endswith("}") else line for line in lines
        ]
    table = Table(_rows(source, lines, separator), [], separator, ruled)
    if options.comments:
        table.comments = [Row(i + 1, split_line(line, separator)) for i, line in comments.items()]
    elif comments:
        _sort_comments(table, comments)
        _check_comments(table, source)
    return table


def _take_comments(lines: list[str]) -> dict[int, str]:
    comments = dict(compress(enumerate(lines), map(_COMMENT.match, lines)))
    for i in comments:
        lines[i] = ""
    lines[:] = [_without_trailing_comment(line) if "#" in line else line for line in lines]
    return comments


def _without_trailing_comment(line: str) -> str:
    quoted, quote, rest = line.rpartition('"')
    return quoted + quote + _TRAILING_COMMENT.sub("", rest)


def _take_markdown(lines: list[str]) -> bool:
    """Leave only the cells of a Markdown table, if there is just one."""
    rules = [i for i, line in enumerate(lines) if i and "|" in line and _RULE.fullmatch(line)]
    if len(rules) != 1:
        return False
    for i, line in enumerate(lines):
        inside = i >= rules[0] - 1 and i != rules[0] and "|" in line
        lines[i] = line.strip().removeprefix("|") if inside else ""
    return True


def _with_dict_quoted(line: str, separator: str) -> str:
    """networkx writes its dict bare, whatever the separator."""
    ends, found, rest = line.partition(separator + "{")
    return ends + separator + '"{' + rest.replace('"', '""') + '"' if found else line


def _check_comments(table: Table, source: Source) -> None:
    """Refuse a comment that may be an edge, unless it is plainly an edge that was struck out."""
    suspects = [
        row for row in table.comments if len(row.cells) > 1 and re.match(r"[#%]\w", row.cells[0])
    ]
    if not suspects or not table.rows:
        return
    names, widths = (
        {x for row in table.rows for x in row.cells[:2]},
        {len(row.cells) for row in table.rows},
    )
    for line, cells in suspects:
        struck = cells[0][1:] in names or cells[0][1:].isdigit()
        placed = cells[1] in names or (table.separator is not None and line > table.rows[0].line)
        if len(cells) in widths and placed and not struck:
            raise source.error(
                "this line may be a comment or an edge; "
                "say which with comments=, --comments or --no-comments",
                line,
            )


def _separator(lines: list[str], source: Source) -> str | None:
    filled = [line.strip(" ") for line in lines if line.strip(_BLANKS + ",;")]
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
    if None not in fitting and all(map(_WEIGHTED_PAIR.fullmatch, whole)):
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


def _sort_comments(table: Table, comments: dict[int, str]) -> None:
    """A line that starts with a node's name, such as a hashtag, is no comment."""
    marked = set(filter(_COMMENT.match, cells_in_column(table.rows, 1)))
    for i, line in comments.items():
        cells = split_line(line, table.separator) or [line]
        hashtag = bool(marked) and len(cells) > 1 and re.match(r"#\w", cells[0]) is not None
        (table.rows if hashtag or cells[0] in marked else table.comments).append(Row(i + 1, cells))
    if len(table.comments) < len(comments):
        table.rows.sort(key=lambda row: row.line)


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


def split_line(line: str, separator: str | None) -> list[str]:
    if separator is None:
        line = line.strip(_BLANKS).rstrip(",;")
        if not _OPENING.search(line):
            return line.split() if line.isascii() else _trimmed(line.split())
        words = (_DICT_OR_WORD if line.endswith("}") else _WORD).findall(line)
        return _trimmed(list(map(_unquoted, words)))
    try:
        return _trimmed(next(csv.reader([line], delimiter=separator, skipinitialspace=True)))
    except csv.Error:
        return [line]


def _unquoted(word: str) -> str:
    quoted = len(word) > 1 and word[0] == word[-1] and word[0] in "\"'"
    return word[1:-1].replace('""', '"') if quoted else word


def _trimmed(cells: list[str]) -> list[str]:
    cells = [cell.strip(_BLANKS) for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _rows(source: Source, lines: list[str], separator: str | None) -> list[Row]:
    numbered = enumerate(lines, 1)
    if _is_bare(lines, separator):
        return [Row(i, cells) for i, line in numbered if line and (cells := line.split(separator))]
    if separator is None:
        return [Row(i, cells) for i, line in numbered if (cells := split_line(line, None))]
    return list(_quoted_rows(source, lines, separator))


def _is_bare(lines: list[str], separator: str | None) -> bool:
    """Whether nothing is quoted or needs trimming, so that `str.split` gives the cells."""
    text = "\n".join(lines) + "\n"
    if separator is None:
        return text.isascii() and not (_OPENING.search(text) or "," in text or ";" in text)
    if separator + "\n" in text or max(map(len, lines)) > csv.field_size_limit():
        return False
    return not any(mark in text for mark in _BLANKS.replace(separator, "") + '"\r')


def _quoted_rows(source: Source, lines: list[str], separator: str) -> Iterator[Row]:
    number = 1
    try:
        ended = (line + "\n" for line in lines)
        reader = csv.reader(ended, delimiter=separator, skipinitialspace=True)
        for cells in map(_trimmed, reader):
            if cells and cells[-1].endswith("\n") and reader.line_num == len(lines):
                raise source.error("a quote never closes", number)
            if cells:
                yield Row(number, cells)
            number = reader.line_num + 1
    except (csv.Error, TypeError) as error:
        raise source.error(f"the row cannot be cut into cells: {error}", number) from None
