"""Entries for the KCDB as JSON and CSV."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from gumcore.capability.results import Capability
from gumcore.errors import InputError, Place
from gumcore.report.formats.csv import csv_of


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
    return csv_of([list(rows[0]), *(list(row.values()) for row in rows)])
