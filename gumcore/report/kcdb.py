"""Entries for the KCDB as JSON and CSV."""

import csv
import io
import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from gumcore.capability.results import Capability
from gumcore.errors import InputError, Place


def flat_entry(entry: Mapping[str, Any]) -> dict[str, str]:
    """Nested fields get names such as cmc.lowerLimit."""
    flat = {}
    for name, value in entry.items():
        if name == "parameters":
            flat[name] = "; ".join(f"{p['parameterName']}: {p['parameterValue']}" for p in value)
        elif isinstance(value, Mapping):
            flat |= {f"{name}.{key}": text for key, text in flat_entry(value).items()}
        else:
            flat[name] = f"{value:.12g}" if isinstance(value, float) else str(value or "")
    return flat


def kcdb_file(result: Capability, path: Path) -> bytes:
    if path.suffix.lower() == ".json":
        return (json.dumps(result.to_dict()["kcdb"], indent=2, ensure_ascii=False) + "\n").encode()
    if path.suffix.lower() != ".csv":
        raise InputError(
            "an entry is written as JSON or CSV.",
            "End the name in .json or .csv.",
            Place(str(path)),
        )
    rows = [flat_entry(entry) for entry in result.kcdb]
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(rows[0])
    writer.writerows([_inert(name, cell) for name, cell in row.items()] for row in rows)
    return text.getvalue().encode("utf-8-sig")  # without the mark, Excel garbles µ and ″


def _inert(name: str, cell: str) -> str:
    """A spreadsheet would run a text that starts like a formula."""
    is_number = name.endswith("Limit")
    return f"'{cell}" if cell.lstrip()[:1] in tuple("=+-@") and not is_number else cell
