"""A change in how a row states its uncertainty, and the keys that come and go with that."""

from typing import Any

from gumcore.budget.entries import CURVE_KEYS, WIDTH_KEYS
from gumcore.budget.spreads import COMPANIONS
from gumcore.errors import InputError
from gumcore.web.tasks.budget.form import RARE_WAYS, WAYS, distribution_of, parameters_of
from gumcore.web.tasks.budget.row.state import Row

# The keys that go with a spread, besides the one that gives its size.
_OF_A_SPREAD = (
    *(*COMPANIONS, *CURVE_KEYS),
    *("distribution", "beta", "limit_tolerance", "dof", "reliability"),
)
# The distributions that can be stated in only one way, and the ways that are of one distribution.
_WAY_OF_DISTRIBUTION = {
    "asymmetric": "asymmetric",
    "samples": "samples",
    "poisson": "count",
    "truncated-normal": "limits",
    "beta": "limits",
    "asymmetric-triangular": "limits",
}
_DISTRIBUTION_OF_WAY = {"shape": "weibull", "count": "poisson"}
_CENTRES = ("value", "median", "location")  # each takes over the figure of another
# Among these ways the figures stay as they are typed: the person only says of what kind they are.
_ALIKE = ({*WIDTH_KEYS}, {"readings", "samples"})


def restate(row: Row, way: str) -> None:
    """State the spread in another of the WAYS, and drop the keys that no longer apply."""
    if way not in WAYS or (way == row.way and way in (*row.entry, "exact", *RARE_WAYS)):
        return
    if row.is_component and way in ("exact", "components"):
        raise InputError(f"a component cannot be stated as {way}.", "Remove it under its ⋯.")
    if way == "exact":
        _make_exact(row)
        return
    if row.way == "components":
        raise InputError("this quantity has components.", "Remove them first, each under its ⋯.")
    row.is_exact = False
    if row.entry.get("value", "") is None:  # the key is there, but blank
        del row.entry["value"]
    if way == "components":
        _make_first_component(row)
    else:
        _change_way(row, way)


def choose_distribution(row: Row, name: str) -> None:
    way = _WAY_OF_DISTRIBUTION.get(name)
    if row.way in RARE_WAYS and name and name != distribution_of(row.entry):
        way = way or "u"
    if way:
        restate(row, way)
    before = dict(row.entry)
    row.put("distribution", name or None)
    _follow_distribution(row, before)


def _make_exact(row: Row) -> None:
    row.withdraw("value")  # an exact zero is no usual figure
    if spread := row.entry.get(row.way):
        row.tell_of_loss(WAYS[row.way], spread)
    row.is_exact = True


def _make_first_component(row: Row) -> None:
    keys = [key for key in row.entry if key in (row.way, *_OF_A_SPREAD)]
    moved = {key: row.entry.pop(key) for key in keys}
    row.entry["components"] = [{"name": "first effect", **moved}]


def _change_way(row: Row, way: str) -> None:
    before, old_way = dict(row.entry), row.way
    _move_spread(row, old_way, way)
    for key, ways in COMPANIONS.items():
        if way not in ways:
            row.entry.pop(key, None)
    _suit_distribution(row, way, old_way)
    _follow_distribution(row, before)
    if way == "expanded" and "p" not in row.entry:
        row.fill("k")
    if way not in WIDTH_KEYS:
        row.withdraw("value")


def _move_spread(row: Row, old_way: str, way: str) -> None:
    spread = row.entry.pop(old_way, None)
    if not any({old_way, way} <= alike for alike in _ALIKE):
        if spread:
            row.tell_of_loss(WAYS[old_way], spread)
        spread = None
    if way == "from":
        row.entry["from"] = {"budget": None}
    elif way == "asymmetric":
        row.entry |= {"minus": None, "plus": None}
    elif way != "count":
        row.entry[way] = spread


def _suit_distribution(row: Row, way: str, old_way: str) -> None:
    is_of_old_way = old_way in RARE_WAYS or distribution_of(row.entry) in _WAY_OF_DISTRIBUTION
    if is_of_old_way or way in RARE_WAYS:
        row.put("distribution", _DISTRIBUTION_OF_WAY.get(way))
    if way in ("half_width", "limits"):
        row.fill("distribution")
    else:
        row.withdraw("distribution")


def _follow_distribution(row: Row, before: dict[str, Any]) -> None:
    """Drop the parameters of the distribution that it had."""
    wanted = parameters_of(row.entry)
    _move_centre(row.entry, next((key for key in wanted if key in _CENTRES), "value"))
    for key, label in parameters_of(before).items():
        if key not in (*wanted, "mode"):
            row.drop(key, label)
    if row.way != "limits" or not distribution_of(row.entry).endswith("triangular"):
        row.drop("mode", "most probable value")
    if wanted or row.way == "samples":
        row.withdraw("value")
        row.drop("value", "value")


def _move_centre(entry: dict[str, Any], centre: str) -> None:
    for key in _CENTRES:
        if key != centre and entry.get(key) and centre not in entry:
            entry[centre] = entry.pop(key)
