"""LaTeX's tabular and its relatives."""

import re
from collections.abc import Iterator

from gumcore.tables.carriers.spans import Span, spanned_grid
from gumcore.tables.cells import Cell, Part, prose
from gumcore.tables.markup import plain
from gumcore.tables.markup.maths import from_latex

_NAMES = r"(?:tabular[xy*]?|longtable|xltabular|supertabular|tabu|tblr|NiceTabular)"
# \begin{tabular} or \end{tabular}. The group marks an end.
TABLE_TAG = re.compile(rf"\\(?:begin|(end))\s*\{{{_NAMES}\}}")

_GROUP = r"\{(?:[^{}]|\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\})*\}"  # braces, nested four deep
_OPTION = r"(?:\s*\[[^\]]*\])*"  # any optional arguments, such as [t]
# The name, perhaps a width such as {\textwidth}, and the specification of the columns.
_OPENING = re.compile(
    rf"\\begin\s*\{{(?:(?:tabular[xy*]|xltabular)\}}{_OPTION}\s*{_GROUP}|\w+\}})"
    rf"{_OPTION}\s*{_GROUP}"
)
_COMMENT = re.compile(r"(?<!\\)%.*")  # but \% is a percent sign
_ENDS_IN_COMMENT = re.compile(r"(?<!\\)%[^\n]*\Z")
_LONGEST_COMMENT = 80  # characters that are searched for a % before a tag
# Rules and other commands that print no text, with their arguments: \cmidrule(lr){2-3}.
_RULE = re.compile(
    r"\\(?:hline|(?:top|mid|bottom)rule|addlinespace|endfirsthead|endhead|endfoot|endlastfoot|"
    rf"(?:no)?pagebreak|newpage|morecmidrules)\b{_OPTION}"
    rf"|\\(?:cline|cmidrule|hhline|noalign|specialrule|rowcolor|label){_OPTION}(?:\(\w*\))?"
    rf"(?:{_GROUP}){{1,3}}"
)
# \multicolumn{2}{c}{text}. The groups are the count and the text.
_MULTICOLUMN = re.compile(rf"\s*\\multicolumn\s*\{{?(\d{{1,3}})\}}?\s*{_GROUP}(.*)", re.DOTALL)
# \multirow{3}{*}{text}. The groups are the count, which may be negative, and the text.
_MULTIROW = re.compile(
    rf"[\s{{]*\\multirow{_OPTION}\s*\{{(-?\d{{1,3}})\}}{_OPTION}\s*(?:\*|{_GROUP}){_OPTION}"
    rf"\s*({_GROUP})"
)
# \caption[short]{text} and \section*{text}. The group is the text with its braces.
_CAPTION = re.compile(rf"\\caption\*?{_OPTION}\s*({_GROUP})")
_TITLE = re.compile(rf"\\(?:chapter|(?:sub)*section|paragraph|title)\*?\s*({_GROUP})")
# A line that begins with a command of layout, such as \centering, and not with one of text.
_LAYOUT_LINE = re.compile(r"\s*\\(?!text|emph|item|noindent|[(\[])")
_END_OF_PAGE_PART = re.compile(r"\\end(firsthead|head|foot|lastfoot)\b")  # of a longtable
_MATHS_DELIMITER = re.compile(r"(?<!\\)\$|\\[()]")  # $, \( or \)
# What matters in cutting a table up: ends of rows, escaped signs, &, braces and environments.
_STRUCTURE = re.compile(
    r"(?P<row>\\\\\*?(?:\[[^\]]*(?:pt|mm|cm|ex|em|in)\])?|\\tabularnewline)|\\[&{}]"
    r"|(?P<cell>&)|(?P<open>\{|\\begin\b)|(?P<close>\}|\\end\b)"
)


def table_tags(source: str) -> Iterator[re.Match[str]]:
    """Finds where tables begin and end, but for those that are commented out."""
    for tag in TABLE_TAG.finditer(source):
        before = source[max(tag.start() - _LONGEST_COMMENT, 0) : tag.start()]
        if not _ENDS_IN_COMMENT.search(before):
            yield tag


def read_latex(source: str, file: str, first_line: int, number: int) -> list[Part]:
    """Reads one table, from its begin to its end. A longtable's caption comes before the grid."""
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
    """Yields the captions, titles and sentences around a table, without commands of layout."""
    source = _CAPTION.sub(_on_one_line, _COMMENT.sub("", source))
    for number, line in enumerate(source.split("\n"), first_line):
        if caption := _CAPTION.search(line):
            yield _caption(caption[1], number, file)
        elif title := _TITLE.search(line):
            yield prose(_cell_text(title[1]), number, file)
        elif not _LAYOUT_LINE.match(line):
            sentence = prose(_cell_text(line.replace(r"\item", "")), number, file)
            if sentence:
                yield sentence


def _caption(group: str, line: int, file: str) -> Cell:
    return prose(_cell_text(group), line, file)


def _line_ends(text: str) -> str:
    """Gives what stands in for text that is taken out, so that later lines keep their numbers."""
    return "\n" * text.count("\n")


def _blanked(match: re.Match[str]) -> str:
    return _line_ends(match[0])


def _on_one_line(match: re.Match[str]) -> str:
    return match[0].replace("\n", " ") + _blanked(match)


def _without_page_parts(body: str) -> tuple[str, str]:
    """Gives the body under its first heading, and the last foot.

    A longtable states first what each of its pages begins and ends with.
    """
    pieces = _END_OF_PAGE_PART.split(body)
    names = [*pieces[1::2], "body"]
    shown = ("firsthead" if "firsthead" in names else "head", "body")
    last = "lastfoot" if "lastfoot" in names else "foot"

    def only(wanted: tuple[str, ...]) -> str:
        named = zip(names, pieces[::2], strict=True)
        return "".join(text if name in wanted else _line_ends(text) for name, text in named)

    return only(shown), only((last,))


def _rows(body: str, line: int) -> Iterator[list[Span]]:
    """Cuts the body at each & and each end of a row that is not within braces."""
    body = _RULE.sub(_blanked, body) + r"\\"
    row: list[Span] = []
    start = depth = 0
    for token in _STRUCTURE.finditer(body):
        if token.lastgroup == "open":
            depth += 1
        elif token.lastgroup == "close":
            depth -= 1
        elif depth <= 0 and token.lastgroup in ("cell", "row"):
            source = body[start : token.start()]
            leading_space = source.removesuffix(source.lstrip())
            row.append(_span(source, line + leading_space.count("\n")))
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
    pieces = _MATHS_DELIMITER.split(source)
    pieces[1::2] = ["{" + formula + "}" for formula in pieces[1::2]]
    return plain(from_latex("".join(pieces)))


def _with_multirows(rows: list[list[Span]]) -> list[list[Span]]:
    """Repeats the text of each multirow in the empty cells that it covers.

    With a negative count, the text is written in the last of those rows.
    """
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
    """Gives the position in the row of the cell that begins in each column."""
    positions, column = {}, 0
    for position, span in enumerate(row):
        positions[column] = position
        column += span.columns
    return positions
