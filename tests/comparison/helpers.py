import csv
from pathlib import Path

import pytest

import gumcore

HERE = Path(__file__).parent


def rows_of(path):
    with (HERE / path).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def results(values, uncertainties, **columns):
    """Laboratories A, B, C and so on."""
    labs = columns.pop("lab", None) or [chr(ord("A") + i) for i in range(len(values))]
    columns = {"lab": labs, "value": values, "u": uncertainties, **columns}
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def analysed(source, **choices):
    (measurand,) = gumcore.compare(source, **choices).measurands
    return measurand


def by_lab(measurand):
    return {lab.lab: lab for lab in measurand.labs}


def excluded(measurand):
    return [step.lab for step in measurand.steps if step.action == "exclude"]


def refused(source, **choices):
    with pytest.raises(gumcore.InputError) as caught:
        gumcore.compare(source, **choices)
    return str(caught.value)
