"""The sheets of a file. Its content says what kind it is, since suffixes are often wrong."""

from dataclasses import replace
from pathlib import Path

from gumcore import files, limits
from gumcore.errors import InputError, Place, located
from gumcore.tables.cells import Sheet
from gumcore.tables.delimited import read_delimited
from gumcore.tables.workbooks import SIGNATURES, read_workbook


def read_sheets(path: Path) -> list[Sheet]:
    """Those that are visible and not empty."""
    with located(Place(str(path))):
        content = files.read_bytes(path, limits.TABLE_BYTES)
        if content.startswith(SIGNATURES):
            sheets = read_workbook(content, str(path))
        else:
            text, encoding = files.decode(content)
            sheet = read_delimited(text, str(path))
            # The only guess: in another code page, the letters of the names would be wrong.
            guess = "Windows-1252 " * (encoding == "cp1252")
            sheets = [replace(sheet, how_read=guess + sheet.how_read)]
        if not any(sheet.rows for sheet in sheets):
            raise InputError("the file is empty.", "Check that the table was saved in it.")
    return [sheet for sheet in sheets if sheet.rows]
