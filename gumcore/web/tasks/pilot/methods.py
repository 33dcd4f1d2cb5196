"""Which choices of method go together. The library decides, and the form offers only those."""

from collections.abc import Mapping, Sequence
from typing import Any

from gumcore.comparison.methods import ESTIMATORS
from gumcore.comparison.preparation.checks import conflicts_of_method, conflicts_with_loops
from gumcore.comparison.schema import ComparisonFile
from gumcore.web.splicing import without
from gumcore.web.trees import tree_of, value_at

_KEYS = ("reference", "u_reference", "doe", "exclude", "drift")
_GROUPS = {
    "If the results agree": ("weighted-mean", "mean"),
    "If they scatter more than their u explain": (
        *("dersimonian-laird", "mandel-paule", "power-moderated"),
        *("bayes-gauss", "linear-pool"),
    ),
    "If some lie far from the rest": ("median", "weighted-median", "algorithm-a", "bayes-laplace"),
    "Chosen by tests of the results": ("decision-tree",),
}


def methods_form(text: str, words: Mapping[str, Sequence[str]], has_loops: bool) -> dict[str, Any]:
    """`words` are those among which each key chooses."""
    stated = _stated(text, words)

    def is_allowed(key: str, word: object) -> bool:
        # Another reference value takes its u from the reported ones, if it cannot keep the choice.
        others = stated | {"u_reference": "reported"} if key == "reference" else stated
        return _conflicts(others | {key: word}, has_loops) <= _conflicts(stated, has_loops)

    grouped = {name for names in _GROUPS.values() for name in names}
    groups: dict[str, Sequence[str]] = dict(_GROUPS)
    if others := [name for name in ESTIMATORS if name not in grouped]:
        groups["Others"] = others
    with_variants = [name for name, estimator in ESTIMATORS.items() if estimator.variants]
    return {"estimator_groups": groups, "with_variants": with_variants, "is_allowed": is_allowed}


def without_idle_u_reference(text: str, words: Mapping[str, Sequence[str]]) -> str:
    """A way to find the u belongs to its reference value, and goes with it."""
    stated = _stated(text, words)
    pair = {key: word for key, word in stated.items() if key in ("reference", "u_reference")}
    return without(text, ("u_reference",)) if _conflicts(pair, has_loops=False) else text


def _stated(text: str, words: Mapping[str, Sequence[str]]) -> dict[str, Any]:
    tree = tree_of(text)
    stated = {key: value_at(tree, (key,)) for key in _KEYS if value_at(tree, (key,)) in words[key]}
    stated |= {key: value_at(tree, (key,)) for key in ("reference_lab", "correlations", "link")}
    return stated | {"side_by_side": value_at(tree, ("side_by_side",)) == "true"}


def _conflicts(stated: Mapping[str, Any], has_loops: bool) -> set[tuple[str, str]]:
    choices = ComparisonFile.model_construct(**stated)
    conflicts = set(conflicts_of_method(choices))
    return conflicts | set(conflicts_with_loops(choices)) if has_loops else conflicts
