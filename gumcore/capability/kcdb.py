"""A claim as an entry with the fields of the BIPM's key comparison database."""

import re
from collections.abc import Mapping
from typing import Any

from gumcore.budget.schema import Service
from gumcore.capability.claims import Axes, Piece
from gumcore.capability.notation import clean, formula_of
from gumcore.errors import InputError, quoted
from gumcore.model.units import Unit, printed
from gumcore.rounding import round_up

# Numbers of the CCL's classification of services, the DimVIM.
_INSTRUMENTS = {
    "2.2.1": "gauge block",
    "2.2.2": "length bar (long gauge block)",
    "2.2.4": "step gauge",
    "2.3.1": "precision line scale",
    "2.3.2": "stage micrometer",
    "3.1.1": "optical polygon",
    "3.1.2": "index table",
    "3.1.3": "rotary table, rotary encoder scale",
    "3.3.1": "autocollimator",
    "3.4.1": "angle block",
}
_BRANCH = "L/DimMet"


def service_number(text: str) -> str:
    number = text.strip().removeprefix(f"{_BRANCH}-")
    if not re.fullmatch(r"\d+\.\d+\.\d+", number):
        fix = 'Write it like "2.2.1", which is that of gauge blocks.'
        raise InputError(f"{quoted(text)} is not a service number.", fix)
    return number


def entry_of(
    piece: Piece, axes: Axes, service: Service, lab: str | None, k: float, probability: float
) -> Mapping[str, Any]:
    number = service_number(service.service) if service.service else None
    ends = (piece.low, piece.high) if piece.has_range else None
    figures = None if piece.b else (piece.a, piece.a)
    if ends:
        at_ends = piece.at([*ends, min(max(0.0, piece.low), piece.high)])
        figures = float(at_ends.min()), float(at_ends.max())
    if figures and piece.b:
        # The lower end is mostly a itself, which a trace of b should not raise by a whole step.
        ends_shown = (axes.unit.difference_from_si(f) for f in (figures[0] * 0.999, figures[1]))
        least, most = (round_up(figure) * float(axes.unit.factor) for figure in ends_shown)
        figures = least, most
    conditions = (service.conditions or {}).items()
    return {
        "nmiCode": lab,
        "domainCode": "PHYSICS",
        "metrologyAreaLabel": "L" if number else None,
        "branchLabel": _BRANCH if number else None,
        "kcdbServiceCategory": number and f"{_BRANCH}-{number}",
        "quantityValue": service.quantity,
        "instrument": service.instrument or _INSTRUMENTS.get(number or ""),
        "instrumentMethod": service.method,
        "parameters": tuple({"parameterName": n, "parameterValue": v} for n, v in conditions),
        "cmc": _limits(ends, axes.variable_unit),
        "cmcBaseUnit": _base_limits(ends, axes.variable_unit),
        "cmcUncertainty": _limits(figures, axes.unit),
        "cmcUncertaintyBaseUnit": _base_limits(figures, axes.unit),
        "uncertaintyMode": "Absolute",
        "coverageFactor": k,
        "confidenceLevel": 95 if probability < 0.96 else round(100 * probability, 2),
        "uncertaintyEquation": {
            "equation": formula_of(piece, axes) if piece.b else "",
            "equationComment": "",
        },
        "comments": service.comments,
    }


def _limits(ends: tuple[float, float] | None, unit: Unit) -> dict[str, Any]:
    low, high = (clean(end, unit) for end in ends) if ends else (None, None)
    return {"lowerLimit": low, "upperLimit": high, "unit": printed(unit.symbol) if ends else ""}


def _base_limits(ends: tuple[float, float] | None, unit: Unit) -> dict[str, Any]:
    ends = ends and (ends[0] + float(unit.offset), ends[1] + float(unit.offset))
    return _limits(ends, Unit("rad" if unit.angle == 1 else str(unit.dimension)))
