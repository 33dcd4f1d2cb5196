"""LaTeX's tabular and its relatives."""

import re
from collections.abc import Iterator

from gumcore.tables.carriers.spans import Span, spanned_grid
from gumcore.tables.cells import Cell, Part, prose
from gumcore.tables.markup import plain
from gumcore.tables.markup.maths import from_latex

_NAMES = r"(?:tabular[xy*]?|longtable|xltabular|supertabular|tabu|tblr|NiceTabular)"
TABLE_TAG = re.compile(rf"\\(?:begin|(end))\s*\{{{_NAMES}\}}")

_GROUP = r"\{(?:[^{}]|\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\})*\}"  # braces, nested four deep
_OPTION = r"(?:\s*\[[^\]]*\])*"
# The name, perhaps a width such as {\textwidth}, and the specification of the columns.
_OPENING = re.compile(
    rf"\\begin\s*\{{(?:(?:tabular[xy*]|xltabular)\}}{_OPTION}\s*{_GROUP}|\w+\}})"
    rf"{_OPTION}\s*{_GROUP}"
)
_COMMENT = re.compile(r"(?<!\\)%.*")
_RULE = re.compile(
    r"\\(?:hline|(?:top|mid|bottom)rule|addlinespace|endfirsthead|endhead|endfoot|endlastfoot|"
    rf"(?:no)?pagebreak|newpage|morecmidrules)\b{_OPTION}"
    rf"|\\(?:cline|cmidrule|hhline|noalign|specialrule|rowcolor|label){_OPTION}(?:\(\w*\))?"
    rf"(?:{_GROUP}){{1,3}}"
)
_MULTICOLUMN = re.compile(rf"\s*\\multicolumn\s*\{{?(\d{{1,3}})\}}?\s*{_GROUP}(.*)", re.DOTALL)
_MULTIROW = re.compile(
    rf"[\s{{]*\\multirow{_OPTION}\s*\{{(-?\d{{1,3}})\}}{_OPTION}\s*(?:\*|{_GROUP}){_OPTION}"
    rf"\s*({_GROUP})"
)
_CAPTION = re.compile(rf"\\caption\*?{_OPTION}\s*({_GROUP})")
_TITLE = re.compile(rf"\\(?:chapter|(?:sub)*section|paragraph|title)\*?\s*({_GROUP})")
# What matters in cutting a table up: ends of rows, escaped signs, &, braces and environments.
_STRUCTURE = re.compile(
    r"(?P<row>\\\\\*?(?:\[[^\]]*(?:pt|mm|cm|ex|em|in)\])?|\\tabularnewline)|\\[&{}]"
    r"|(?P<cell>&)|(?P<open>\{|\\begin\b)|(?P<close>\}|\\end\b)"
)


def read_latex(source: str, file: str, first_line: int, number: int) -> list[Part]:
    source = _COMMENT.sub("", source)
    opening = _OPENING.match(source) or TABLE_TAG.match(source)
    start = opening.end() if opening else 0
    end = max((tag.start() for tag in TABLE_TAG.finditer(source) if tag[1]), default=len(source))
    first_line += source.count("\n", 0, start)
    body = source[start:end]
    captions = [_caption(match[1], first_line, file) for match in _CAPTION.finditer(body)][:1]
    body, last_foot = _without_page_parts(_CAPTION.sub(_blanked, body))
    rows = [*_rows(body, first_line), *_rows(last_foot, first_line)]
    return [*captions, spanned_grid(_with_multirows(rows), file, number, "LaTeX")]


def latex_prose(source: str, first_line: int, file: str) -> Iterator[Cell]:
    """The captions, titles and sentences around a table, without the commands that lay it out."""
    source = _CAPTION.sub(_on_one_line, _COMMENT.sub("", source))
    for number, line in enumerate(source.split("\n"), first_line):
        if caption := _CAPTION.search(line):
            yield _caption(caption[1], number, file)
        elif title := _TITLE.search(line):
            yield prose(_cell_text(title[1]), number, file)
        elif not re.match(r"\s*\\(?!text|emph|item|noindent|[(\[])", line):
            yield from filter(None, [prose(_cell_text(line.replace(r"\item", "")), number, file)])


def _caption(group: str, line: int, file: str) -> Cell:
    return prose(_cell_text(group), line, file)


def _blanked(match: re.Match[str]) -> str:
    return "\n" * match[0].count("\n")  # so that the lines keep their numbers


def _on_one_line(match: re.Match[str]) -> str:
    return match[0].replace("\n", " ") + _blanked(match)


def _without_page_parts(body: str) -> tuple[str, str]:
    """A longtable states first what its pages begin and end with. Its last foot goes last."""
    pieces = re.split(r"\\end(firsthead|head|foot|lastfoot)\b", body)
    names = [*pieces[1::2], "body"]
    shown = ("firsthead" if "firsthead" in names else "head", "body")
    last = "lastfoot" if "lastfoot" in names else "foot"

    def only(wanted: tuple[str, ...]) -> str:
        named = zip(names, pieces[::2], strict=True)
        return "".join(text if name in wanted else "\n" * text.count("\n") for name, text in named)

    return only(shown), only((last,))


def _rows(body: str, line: int) -> Iterator[list[Span]]:
    body = _RULE.sub(_blanked, body) + r"\\"
    row: list[Span] = []
    start = depth = 0
    for token in _STRUCTURE.finditer(body):
        depth += {"open": 1, "close": -1}.get(token.lastgroup or "", 0)
        if depth <= 0 and token.lastgroup in ("cell", "row"):
            source = body[start : token.start()]
            row.append(_span(source, line + source[: -len(source.lstrip()) or None].count("\n")))
            start, line = token.end(), line + source.count("\n")
            if token.lastgroup == "row":
                if any(span.text for span in row):
                    yield row
                row = []


def _span(source: str, line: int) -> Span:
    columns = rows = 1
    if across := _MULTICOLUMN.match(source):
        columns, source = int(across[1]), across[2]
    if down := _MULTIROW.match(source):
        rows, source = int(down[1]), down[2]
    return Span(_cell_text(source), columns, rows, line)


def _cell_text(source: str) -> str:
    source = TABLE_TAG.sub("", _OPENING.sub("", " ".join(source.split())))
    source = source.replace("---", "—").replace("--", "–").replace("''", "″")
    pieces = re.split(r"(?<!\\)\$|\\[()]", source)
    text = "".join(f"{{{p}}}" if i % 2 else p for i, p in enumerate(pieces))
    return plain(from_latex(text))


def _with_multirows(rows: list[list[Span]]) -> list[list[Span]]:
    """The cells that a multirow covers are written out, empty. With -2 it stands in the last."""
    columns = [_by_column(row) for row in rows]
    for index, row in enumerate(rows):
        for column, position in columns[index].items():
            span = row[position]
            if span.rows == 1:
                continue
            first = index if span.rows > 0 else max(index + span.rows + 1, 0)
            row[position] = span._replace(text="", rows=1)
            for covered in range(first, min(first + max(abs(span.rows), 1), len(rows))):
                at = columns[covered].get(column)
                if at is not None and not rows[covered][at].text:
                    rows[covered][at] = span._replace(rows=1, continues=covered > first)
    return rows


def _by_column(row: list[Span]) -> dict[int, int]:
    positions, column = {}, 0
    for position, span in enumerate(row):
        positions[column] = position
        column += span.columns
    return positions
