"""Text whose cells are separated by tabs, semicolons, bars or commas."""

import csv
import io
import re
from itertools import pairwise

from gumcore.errors import InputError, Place
from gumcore.tables.cells import Grid, Row, check_cells, prose, text_row

Lines = list[tuple[int, list[str]]]

# In order of preference: a file with semicolons often has decimal commas too.
SEPARATORS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas"}
_SAMPLE_CHARACTERS = 200_000
# A whole cell in quotes, whichever the separator is.
_QUOTED = re.compile(r'(?m)(?:^|(?<=[,;\t|])) *"((?:[^"\n]|"")+)" *(?=[,;\t|]|$)')
# A number, with no more than a unit or an uncertainty after it.
_FIGURE = re.compile(r"[\s$*±<≤=+−-]*[.,]?\d\S*( [±×] \S+)?( [^\s\d]\S*| \(\d\))?\s*")
# Two figures with spaces before them, or one after a wide gap.
_SPACED_FIGURES = re.compile(r"(?<!\S)[-+−±]?\d.*\s[-+−±]?\d|\S {2,}[-+−±]?\d")
_RULE = re.compile(r"[-=:+_ ]{6,}|```\w*")


def without_line_quotes(text: str) -> str:
    """Excel quotes each whole line of a table that it had opened into one column."""
    filled = [line for line in text.split("\n") if line]
    if filled and all(re.fullmatch(r'"[^"]*(?:""[^"]*)*"', line) for line in filled):
        return "\n".join(map(_unquoted, text.split("\n")))
    return text


def find_separator(text: str) -> str:
    """The first that splits many lines alike, or nothing if none does."""
    sample = _QUOTED.sub(lambda cell: re.sub("[,;\t|]", ".", cell[1]), text[:_SAMPLE_CHARACTERS])
    sample = re.sub(r"Q ?\[[^\[\]\n]{1,60}\]", "1", sample)  # the comma of Q[a, b L] parts no cells
    lines = [line for line in sample.split("\n") if line.strip() and not _RULE.fullmatch(line)]
    for needs_figures in (True, False):
        scores = {mark: _lines_alike(lines, mark, needs_figures) for mark in SEPARATORS}
        scores = {m: s for m, s in scores.items() if m == "\t" or s >= _spaced_rows(lines, m)}
        best = max(scores.values())
        if best and (needs_figures or 2 * (best + 1) > len(lines)):
            return next(mark for mark, score in scores.items() if score >= best / 2)
    marks = "\t;," if lines and re.search(r"[^\W\d],[^\W\d]", lines[0]) else "\t;"
    return next((mark for mark in marks if 2 * sum(mark in x for x in lines) > len(lines)), "")


def _lines_alike(lines: list[str], separator: str, needs_figures: bool) -> int:
    """How many lines have as many cells as the line before."""
    rows = [line.split(separator) for line in lines]
    if separator == "," and _has_only_decimal_commas(lines):
        return 0
    return sum(
        (len(row) == len(before) > 1 or (separator == "\t" and min(len(row), len(before)) > 1))
        and (not needs_figures or any(map(_FIGURE.fullmatch, row)))
        for before, row in pairwise(rows)
    )


def _spaced_rows(lines: list[str], separator: str) -> int:
    """How many lines have figures that only spaces part. Then its commas are those of prose."""
    without = (line for line in lines if separator not in line)
    return sum(bool(_SPACED_FIGURES.search(line)) for line in without) - 1


def _has_only_decimal_commas(lines: list[str]) -> bool:
    """As in "Drift 0,5 1,2". A table with commas between its cells has them in its heading too."""
    with_commas = [line for line in lines if "," in line]
    separating = [line for line in with_commas if re.search(r"(?<!\d),(?! )|,(?![\d ])", line)]
    spaced = [line for line in with_commas if re.search(r" [-+−±]?\d+,\d+(?![\d.,])", line)]
    return not separating and 2 * len(spaced) > len(with_commas)


def read_delimited(text: str, separator: str, first_line: int, file: str) -> Grid:
    check_cells((text.count("\n") + text.count(separator)) // 2, file)
    lines = [(n + first_line - 1, fields) for n, fields in _split(text, separator)]
    lines = [(n, fields) for n, fields in lines if not _RULE.fullmatch("".join(fields).strip())]
    if separator == ",":
        _refuse_split_numbers([line for line in lines if not _is_comment(line[1])], file)
    rows = [_row(fields, separator, number, file) for number, fields in lines]
    return Grid(rows, f"text separated by {SEPARATORS.get(separator, repr(separator))}")


def _row(fields: list[str], separator: str, number: int, file: str) -> Row:
    if _is_comment(fields):
        comment = prose(separator.join(fields).strip(f"# {separator}"), number, file)
        return [comment] if comment else []
    return text_row(fields, number, file)


def _is_comment(fields: list[str]) -> bool:
    """Or a title in Markdown. A # alone is the heading of a column of numbers."""
    return bool(fields and re.match(r"\s*#+ +\S", fields[0]))


def _split(text: str, separator: str) -> Lines:
    # A bare " for seconds of arc would open a quotation that swallows the lines after it.
    mark = re.escape(separator)
    if not re.search(rf'(?m)^[^"\n]*{mark} *" *(?:{mark}[^"\n]*)?$', text):
        try:
            return _parsed(text, separator, quoted=True)
        except csv.Error:
            pass
    return _parsed(text, separator, quoted=False)


def _parsed(text: str, separator: str, quoted: bool) -> Lines:
    if not quoted:
        rows = (line.split(separator) for line in text.split("\n"))
        return [(n, [_unquoted(field) for field in row]) for n, row in enumerate(rows, 1)]
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True)
    lines, start = [], 1
    for fields in reader:
        lines.append((start, fields))
        start = reader.line_num + 1
    return lines


def _unquoted(field: str) -> str:
    inner = re.fullmatch(r'\s*"(.*)"\s*', field)
    return inner[1].replace('""', '"') if inner else field


def _refuse_split_numbers(lines: Lines, file: str) -> None:
    """With commas between the cells, an unquoted 1,5 falls into two and shifts all that follow."""
    heading = 0
    for number, fields in lines:
        if len(fields) <= heading > 1:
            continue
        length = max((index + 1 for index, field in enumerate(fields) if field.strip()), default=0)
        numbers = sum(bool(re.match(r"\s*[-+−]?\d+\s*$", field)) for field in fields)
        if numbers >= 2 and length > heading > 1:
            raise InputError(
                f"this line has {length} cells, but the heading has {heading}.",
                "If a number has a decimal comma, put it in quotes or save with semicolons.",
                Place(file, number),
            )
        if not any(re.match(r"\s*[-+−]?[\d.]+\s*$", field) for field in fields) or not heading > 1:
            heading = max(heading, len(fields))
