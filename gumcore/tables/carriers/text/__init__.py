"""A text file, in which tables of several kinds may stand among prose."""

import itertools
import re
from collections.abc import Iterator
from typing import NamedTuple

from gumcore.tables import shapes
from gumcore.tables.carriers.text import delimited, html, latex, markdown, ncb
from gumcore.tables.carriers.text.aligned import read_aligned
from gumcore.tables.carriers.text.spaced import read_gapped, read_spaced
from gumcore.tables.carriers.text.spaced.fields import fields_of, is_value
from gumcore.tables.cells import Grid, Part, prose
from gumcore.tables.vocabulary import Vocabulary

_HTML_TAG = re.compile(r"<(/)?table\b[^<>]*>", re.I)


class Stretch(NamedTuple):
    kind: str  # of table; empty for what lies between them
    text: str
    first_line: int


def read_text(text: str, file: str, vocabulary: Vocabulary) -> list[Part]:
    text = re.sub("\r+\n?", "\n", text).lstrip("\ufeff").rstrip("\x1a")
    text = delimited.without_line_quotes(text)
    if html.is_html(text):
        return html.read_html(text, file, 1, itertools.count(1))
    if ncb.is_ncb(text):
        return [ncb.read_ncb(text, file)]
    if stated := re.match(r'"?sep=(.)"?\n', text):  # Excel's own hint
        return [delimited.read_delimited(text[stated.end() :], stated[1], 2, file)]
    stretches = _stretches(text)
    if len(stretches) > 1:
        return list(_read_document(stretches, file))
    if separator := delimited.find_separator(text):
        return [delimited.read_delimited(text, separator, 1, file)]
    return _read_pasted(text, file, vocabulary)


def _read_document(stretches: list[Stretch], file: str) -> Iterator[Part]:
    numbers = itertools.count(1)
    separator = delimited.find_separator("\n".join(s.text for s in stretches if not s.kind))
    is_latex = any(stretch.kind == "latex" for stretch in stretches)
    for kind, source, first_line in stretches:
        if kind == "html":
            yield from html.read_html(source, file, first_line, numbers)
        elif kind == "latex":
            yield from latex.read_latex(source, file, first_line, next(numbers))
        elif kind == "markdown":
            yield markdown.read_markdown(source.split("\n"), first_line, file)
        elif is_latex:
            yield from latex.latex_prose(source, first_line, file)
        elif separator in ("\t", "|"):  # commas and semicolons are those of its sentences
            yield delimited.read_delimited(_without_debris(source), separator, first_line, file)
        else:
            lines = enumerate(source.split("\n"), first_line)
            yield from filter(None, (prose(line.lstrip("# "), n, file) for n, line in lines))


def _without_debris(source: str) -> str:
    """Some converters follow </table> with all its cells once more, on the same line."""
    first, newline, rest = source.partition("\n")
    return newline + rest if first.count("\t") > 30 and first.startswith("\t") else source


def _read_pasted(text: str, file: str, vocabulary: Vocabulary) -> list[Part]:
    """By the positions of its words if they are aligned, and else by the words themselves."""
    aligned = read_aligned(text, 1, file, vocabulary)
    grids = [part for part in aligned if isinstance(part, Grid)]
    is_drawn = bool(re.search("[\u2500-\u257f]", text))
    if grids and (is_drawn or all(map(_is_well_cut, grids))):
        return aligned
    if grid := read_gapped(text, file):
        return [grid]
    spaced = read_spaced(text, 1, file, vocabulary)
    if any(isinstance(part, Grid) for part in spaced):
        return spaced
    return aligned if grids else [delimited.read_delimited(text, "\t", 1, file)]


def _is_well_cut(grid: Grid) -> bool:
    """Whether no cell holds two figures, and each column of figures has a heading."""
    rows = [row for row in grid.rows if shapes.has_figures(row[1:])]
    for cell in (cell for row in rows for cell in row):
        fields = fields_of(cell.text.replace("; ", " "))
        if sum(map(is_value, fields)) > 1 and (cell.column > 1 or "." in fields[-1]):
            return False
    named = set(shapes.columns_of(shapes.heading_rows(grid.rows)))
    return not named or set(shapes.columns_of(rows)[1:]) <= named


def _stretches(text: str) -> list[Stretch]:
    stretches = list(_around(Stretch("", text, 1), _HTML_TAG, "html"))
    stretches = [part for each in stretches for part in _around(each, latex.TABLE_TAG, "latex")]
    return [part for stretch in stretches for part in _around_markdown(stretch)]


def _around(stretch: Stretch, tags: re.Pattern[str], kind: str) -> Iterator[Stretch]:
    """Cuts out the outermost tables. The first group of `tags` marks one that closes."""
    if stretch.kind:
        yield stretch
        return
    text, line = stretch.text, stretch.first_line
    start = depth = 0
    for tag in tags.finditer(text):
        opens = not tag[1]
        if kind == "latex" and re.search(
            r"(?<!\\)%[^\n]*\Z", text[max(tag.start() - 80, 0) : tag.start()]
        ):
            continue  # in a comment
        if (opens and depth == 0) or (not opens and depth == 1):
            end = tag.start() if opens else tag.end()
            yield Stretch("" if opens else kind, text[start:end], line)
            start, line = end, line + text.count("\n", start, end)
        depth = depth + 1 if opens else max(depth - 1, 0)
    yield Stretch(kind if depth else "", text[start:], line)


def _around_markdown(stretch: Stretch) -> Iterator[Stretch]:
    if stretch.kind or "|" not in stretch.text:
        yield stretch
        return
    lines, start = stretch.text.split("\n"), 0
    for table in markdown.markdown_tables(lines):
        yield Stretch("", "\n".join(lines[start : table.start]), stretch.first_line + start)
        source = "\n".join(lines[table.start : table.stop])
        yield Stretch("markdown", source, stretch.first_line + table.start)
        start = table.stop
    yield Stretch("", "\n".join(lines[start:]), stretch.first_line + start)
