"""What XLSX and XLSB share. calamine reads their values; it tells nothing else about a cell."""

import io
import posixpath
from collections.abc import Iterator

from gumcore.tables.carriers.archives import Archive
from gumcore.tables.carriers.workbooks.sheet import Position


def related_parts(archive: Archive, relations: str) -> dict[str, str]:
    """Gives the name of each worksheet's part of the archive, by the identifier of its relation."""
    return {
        relation.get("Id", ""): posixpath.join("/xl", relation.get("Target", "")).lstrip("/")
        for relation in archive.xml(relations)
        if relation.get("Type", "").endswith("/worksheet")
    }


class Values:
    def __init__(self, archive: Archive) -> None:
        from python_calamine import CalamineWorkbook

        for name in archive.zip.namelist():  # calamine unpacks these without a limit
            if posixpath.dirname(name).lower() in ("xl", "xl/_rels", "_rels"):
                archive.read(name)
        self._workbook = CalamineWorkbook.from_filelike(io.BytesIO(archive.content))

    def of_sheet(self, name: str) -> Iterator[tuple[Position, object]]:
        """Check the size of the sheet first: its whole rectangle is held in memory."""
        rows = self._workbook.get_sheet_by_name(name).to_python(skip_empty_area=False)
        for row, values in enumerate(rows, 1):
            yield from (((row, c), value) for c, value in enumerate(values, 1) if value != "")
