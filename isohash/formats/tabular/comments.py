"""Tells a table's comments from its cells that hold a `#`."""

import re
from itertools import compress

from isohash.formats.base.source import Source
from isohash.formats.tabular.cells import split_line
from isohash.formats.tabular.table import Comment, Table, is_numeric

# A spreadsheet's #REF! is no comment.
_COMMENT = re.compile(r"\s*(#(?!N/A|[A-Z/0]+[!?])|%|//|```)")
_TRAILING = re.compile(r"(?<!\s)\s++#(\s.*)?$")
_CHOOSE = "say which with comments=, --comments or --no-comments"


def take_comments(lines: list[str]) -> tuple[dict[int, str], dict[int, str]]:
    """Blank the lines that start as comments, and cut off the remarks at the ends of others."""
    comments = dict(compress(enumerate(lines), map(_COMMENT.match, lines)))
    for i in comments:
        lines[i] = ""
    remarks = {}
    for i in [i for i, line in enumerate(lines) if "#" in line]:
        if remark := _TRAILING.search(lines[i], lines[i].rfind('"') + 1):
            lines[i], remarks[i] = lines[i][: remark.start()], remark[0]
    return comments, remarks


def telling_lines(lines: list[str], remarks: dict[int, str]) -> list[str]:
    """Those to tell the separator by. A `#` in a cell may have cut some short."""
    whole = [line * (i not in remarks) for i, line in enumerate(lines)]
    if len(remarks) < 2 * sum(map(bool, whole)):
        return whole
    return [x + remarks[i] if i in remarks and x.isalnum() else x for i, x in enumerate(lines)]


def restore_cells(
    lines: list[str], remarks: dict[int, str], separator: str, source: Source
) -> None:
    """Between separators, `Gate # 1` is a cell, and a remark needs evidence that it is none."""
    rows = [split_line(line, separator) for line in lines]
    plain = [cells for i, cells in enumerate(rows) if cells and i not in remarks]
    known, widths = {cell for cells in plain for cell in cells}, set(map(len, plain))
    doubtful: dict[str, tuple[int, str]] = {}
    for i, remark in remarks.items():
        whole = split_line(lines[i] + remark, separator)
        too_long = len(whole) < len(rows[i])  # for a cell, so the line was not cut
        if too_long or not rows[i] or lines[i].endswith(('"', "}", separator)):
            continue
        stem, fitting = rows[i][-1], len(whole) in widths or not widths
        cut_short = len(rows[i]) < 2 or (len(rows[i]) < len(whole) and fitting)
        numbered = re.fullmatch(r"\s*#\s*\d\w*\s*", remark) and not is_numeric(stem)
        if cut_short or numbered or whole[len(rows[i]) - 1] in known:
            lines[i] += remark
        elif stem in known or is_numeric(stem):
            continue
        elif doubtful.setdefault(stem, (i, remark))[1] != remark:
            raise source.error(f"the # may start a comment or be in a cell; {_CHOOSE}", i + 1)
    for i, remark in doubtful.values():
        source.warn(f"{remark.strip()!r} is taken for a comment; or {_CHOOSE}", i + 1)


def with_comments(table: Table, comments: dict[int, str], source: Source) -> Table:
    """A line that starts with a node's name, such as a hashtag, is no comment."""
    sure = source.options.comments
    tight = not sure and any(re.match(r"\s*[#%/`]+[^\s#%]", line) for line in comments.values())
    columns = range(1, min(max(table.widths, default=0), 12) if tight else 2 * (not sure))
    marked = {cell for at in columns for cell in filter(_COMMENT.match, table.distinct(at))}
    if marked and not marked & table.distinct(1):  # in other columns, colours are common
        marked &= {x[0] for x in (split_line(x, table.separator) for x in comments.values()) if x}
    rows = []
    for i, line in comments.items():
        cells = split_line(line, table.separator) or [line]
        hashtag = bool(marked) and len(cells) > 1 and re.match(r"#\w", cells[0]) is not None
        if hashtag or cells[0] in marked:
            rows.append((i + 1, cells))
        else:
            table.comments.append(Comment(i + 1, cells))
    table = table.with_rows(sorted([*table.numbered(), *rows])) if rows else table
    if not sure:
        _check_comments(table, source)
    return table


def _check_comments(table: Table, source: Source) -> None:
    """Refuse a comment that may be an edge, unless it is plainly an edge that was struck out."""
    for line, cells in table.comments if table.rows else ():
        if len(cells) < 2 or len(cells) not in table.widths or not re.match(r"[#%]\w", cells[0]):
            continue
        struck = cells[0][1:] in table.names or cells[0][1:].isdigit()
        rowlike = line > table.lines[0] or any(map(is_numeric, cells[1:]))
        recurs = any(cell in table.distinct(i) for i, cell in enumerate(cells[:12]) if i)
        placed = recurs or cells[1] in table.names or (table.separator is not None and rowlike)
        if placed and not struck:
            raise source.error(f"this line may be a comment or an edge; {_CHOOSE}", line)
