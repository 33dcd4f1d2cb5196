"""Reads reports back, with parsers that are not gumcore's."""

import csv
import html.parser
import io
import re

import docx
import pypdf
from python_calamine import CalamineWorkbook

import gumcore

TEXT_FORMATS = ["html", "pdf", "docx", "xlsx", "md", "tex", "csv"]
_WITHIN_A_LINE = ("i", "sub", "span", "strong", "b", "a", "em", "var")


class Page(html.parser.HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))
        if tag not in _WITHIN_A_LINE:
            self.text += " "

    def handle_data(self, data):
        self.text += data


def written(result, folder, suffix, **options):
    gumcore.write_report(result, path := folder / f"report.{suffix}", **options)
    return path


def words_of(path):
    """What a reader sees, with every kind of space as a plain one."""
    return " ".join(" ".join(_READERS[path.suffix](path)).replace("\u200b", "").split())


def _of_word(path):
    for block in docx.Document(path).iter_inner_content():
        if hasattr(block, "rows"):
            for row in block.rows:
                yield from {cell._tc: cell.text for cell in row.cells}.values()
        else:
            yield block.text


def _of_workbook(path):
    book = CalamineWorkbook.from_path(path)
    for name in book.sheet_names:
        for row in book.get_sheet_by_name(name).to_python():
            yield from (cell if isinstance(cell, str) else f"{cell:g}" for cell in row)


def _of_csv(path):
    text = path.read_text("utf-8-sig")
    separator = ";" if "Prepared by;" in text else ","
    return [cell for row in csv.reader(io.StringIO(text), delimiter=separator) for cell in row]


def _of_markdown(path):
    return [re.sub(r"\\(.)|\*\*|\||</?(?:i|sub)>", r"\1", path.read_text("utf-8"))]


def _of_latex(path):
    text = re.sub(r"\\(hphantom{[^}]*}|multicolumn{\d+}{l})", "", path.read_text("utf-8"))
    return [re.sub(r"\\([%_])|\\[a-z]+|[{}&]", r"\1", text).replace("~", " ")]


_READERS = {
    ".html": lambda path: [Page(path.read_text("utf-8")).text],
    ".pdf": lambda path: [page.extract_text() for page in pypdf.PdfReader(path).pages],
    ".docx": _of_word,
    ".xlsx": _of_workbook,
    ".csv": _of_csv,
    ".md": _of_markdown,
    ".tex": _of_latex,
}
