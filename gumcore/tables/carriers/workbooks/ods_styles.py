"""What the styles of an ODS file do to the meaning of a cell."""

import math
import re
from xml.etree.ElementTree import Element

from gumcore.tables.carriers.workbooks.formats import ABBREVIATIONS, NumberFormat, with_unit
from gumcore.tables.markup.scripts import SYMBOL_FONT

# A number as it is shown, with either decimal mark, and the text on each side of it.
_SHOWN = re.compile(r"(\D*?)(\d(?:[\d.,'’]|\s(?=\d))*|[.,]\d+)(E[-+]\d+)?(.*)", re.DOTALL)


class Styles:
    def __init__(self, *documents: Element) -> None:
        named = (element for document in documents for element in document.iterfind("*/*[@name]"))
        self._by_name = {element.attrib["name"]: element for element in named}

    def _find(self, style: str | None, path: str) -> Element | None:
        element = self._by_name.get(style or "")
        return None if element is None else element.find(path)

    def hides_sheet(self, table: Element) -> bool:
        return self._find(table.get("style-name"), "table-properties[@display='false']") is not None

    def number_format(self, style: str, shown: str, is_percentage: bool) -> NumberFormat:
        """Makes the format of a number from its style and from the text that shows it."""
        parts = _SHOWN.fullmatch(shown)
        before, digits, exponent, after = parts.groups() if parts else ("", "", "", "")
        number = self._number_style(style)
        decimals = None if number is None else number.get("decimal-places")
        factor = 1.0 if number is None else float(number.get("display-factor", 1))
        if is_percentage:
            return with_unit("", "%", 2, int(decimals) if decimals else None, bool(exponent))
        power = -round(math.log10(factor))
        is_abbreviated = after.strip() in ABBREVIATIONS.get(-power, ())  # 1.5k is still 1500
        if is_abbreviated or not digits:
            return NumberFormat()
        places = int(decimals) if decimals else None
        return with_unit(before, after.strip(), power, places, bool(exponent))

    def _number_style(self, style: str) -> Element | None:
        cell_style = self._by_name.get(style)
        if cell_style is None:
            return None
        parent = self._by_name.get(cell_style.get("parent-style-name", ""), cell_style)
        name = cell_style.get("data-style-name") or parent.get("data-style-name")
        number = self._find(name, "number")
        return self._find(name, "scientific-number") if number is None else number

    def text(self, element: Element) -> str:
        """Gives the text of a paragraph, with tags for its subscripts and superscripts."""
        if element.tag in ("s", "tab", "line-break"):
            return " "
        inner = "".join(self.text(child) + (child.tail or "") for child in element)
        text = (element.text or "") + inner
        properties = self._find(element.get("style-name"), "text-properties")
        if properties is None:
            return text
        if properties.get("font-name") == "Symbol":
            text = text.translate(SYMBOL_FONT)
        position = properties.get("text-position", "0")  # such as "super 58%" or "-33% 58%"
        if position.startswith("0"):
            return text
        tag = "sub" if position.startswith(("sub", "-")) else "sup"
        return f"<{tag}>{text}</{tag}>"
