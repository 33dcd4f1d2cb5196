"""Text tables: separated by tabs, semicolons, commas, bars or runs of spaces."""

import csv
import io
import re
from collections import Counter

from gumcore.errors import InputError, Place
from gumcore.tables.cells import Sheet, check_cells

Lines = list[tuple[int, list[str]]]

# In order of preference: a file with semicolons often has decimal commas too.
_SEPARATORS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas"}
_SAMPLE_CHARACTERS = 20_000


def read_delimited(text: str, file: str) -> Sheet:
    text = re.sub("\r+\n?", "\n", text).lstrip("\ufeff").rstrip("\x1a")
    filled = [line for line in text.split("\n") if line]
    if filled and all(re.fullmatch(r'"[^"]*(?:""[^"]*)*"', line) for line in filled):
        # Excel quotes each whole line of a table that it had opened into one column.
        text = "\n".join(map(_unquoted, text.split("\n")))
    check_cells(sum(map(text.count, "\n\t;|")) // 2, file)
    if stated := re.match(r'"?sep=(.)"?\n', text):  # Excel's own hint
        separator, text = stated[1], "\n" + text[stated.end() :]
    else:
        separator = _separator(text[:_SAMPLE_CHARACTERS])
    lines = _split(text, separator)
    lines = [(n, fields) for n, fields in lines if not _is_rule(fields)]
    if separator == ",":
        _refuse_split_numbers(lines, file)
    elif not separator.strip(" "):
        _refuse_gaps(lines, file)
    return Sheet.of(file, "", f"text separated by {_SEPARATORS.get(separator, 'spaces')}", lines)


def _separator(sample: str) -> str:
    """The first that splits most lines alike; else the one that does so for the most."""
    scores = {}
    for separator in (*_SEPARATORS, "  ", " "):
        counts = [len(fields) for _, fields in _split(sample, separator) if any(fields)]
        alike = Counter(count for count in counts if count > 1)
        scores[separator] = max(alike.values(), default=0)
    marks = {separator: scores[separator] for separator in _SEPARATORS}
    if max(marks.values()) < 2:
        return max(scores, key=scores.__getitem__)
    return next(s for s, score in marks.items() if score >= max(2, max(marks.values()) / 2))


def _split(text: str, separator: str) -> Lines:
    if not separator.strip(" "):
        pattern = " {2,}" if len(separator) > 1 else " +"
        return [(n, re.split(pattern, line.strip())) for n, line in enumerate(text.split("\n"), 1)]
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


def _is_rule(fields: list[str]) -> bool:
    """A line of dashes under a heading, a fence of backticks, or a comment."""
    line = "".join(fields).strip()
    return bool(re.fullmatch(r"[-=:+ ]{6,}|```\w*|#\s.*", line)) and not (
        line.startswith("#") and fields[0].strip() == "#"
    )


def _refuse_split_numbers(lines: Lines, file: str) -> None:
    """With commas between the cells, an unquoted 1,5 falls into two and shifts all that follow."""
    heading = 0
    for number, fields in lines:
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


def _refuse_gaps(lines: Lines, file: str) -> None:
    """With spaces between the cells, an empty one cannot be seen, and all that follow shift."""
    rows = [
        (n, fields) for n, fields in lines if any(re.match(r"[-+−]?[\d.]", f) for f in fields[1:])
    ]
    longest = max((len(fields) for _, fields in rows), default=0)
    for number, fields in rows:
        if len(fields) < longest:
            raise InputError(
                f"this line has {len(fields)} cells, but another has {longest}.",
                "Put a dash in each empty cell, or save with tabs or semicolons.",
                Place(file, number),
            )
