"""Measurement uncertainty by the GUM and by Monte Carlo, from a budget file.

result = gumcore.evaluate(gumcore.load("budget.yaml"), seed=1)
result.outputs["dL"].gum.u
"""

import importlib
from typing import TYPE_CHECKING, Any

from gumcore.documented import Documented as _Documented
from gumcore.errors import InputError

if TYPE_CHECKING:
    from gumcore import sections
    from gumcore.auditing.batch import audit, export_budget
    from gumcore.auditing.results import Audit
    from gumcore.budget.budget import Budget
    from gumcore.budget.loading import load, loads
    from gumcore.budget.schema import BudgetFile
    from gumcore.capability.command import cmc
    from gumcore.capability.raising import raise_to_cmc
    from gumcore.capability.results import Capability
    from gumcore.comparison.results import Comparison
    from gumcore.piloting import compare
    from gumcore.propagation.evaluation import evaluate
    from gumcore.propagation.results import Result, Sweep
    from gumcore.propagation.set_results import ResultSet
    from gumcore.propagation.sets import evaluate_each
    from gumcore.propagation.sweeps import sweep
    from gumcore.propagation.trials import sample
    from gumcore.report.certificate.writing import write_certificate
    from gumcore.report.writing import plots, write_report
    from gumcore.schemas import schema
    from gumcore.verification.running import verify

__version__ = "0.2.0"
__all__ = [
    "Audit",
    "Budget",
    "BudgetFile",
    "Capability",
    "Comparison",
    "InputError",
    "Result",
    "ResultSet",
    "Sweep",
    "audit",
    "cmc",
    "compare",
    "evaluate",
    "evaluate_each",
    "export_budget",
    "load",
    "loads",
    "plots",
    "raise_to_cmc",
    "sample",
    "schema",
    "sections",
    "sweep",
    "verify",
    "write_certificate",
    "write_report",
]

# Imported on first use, so that `gumcore --help` does not wait for Numba and sympy.
_HOMES = {
    "Budget": "budget.budget",
    "BudgetFile": "budget.schema",
    "sample": "propagation.trials",
    "Result": "propagation.results",
    "Sweep": "propagation.results",
    "sweep": "propagation.sweeps",
    "ResultSet": "propagation.set_results",
    "evaluate_each": "propagation.sets",
    "verify": "verification.running",
    "Comparison": "comparison.results",
    "compare": "piloting",
    "Audit": "auditing.results",
    "audit": "auditing.batch",
    "export_budget": "auditing.batch",
    "Capability": "capability.results",
    "cmc": "capability.command",
    "raise_to_cmc": "capability.raising",
    "write_certificate": "report.certificate.writing",
    "evaluate": "propagation.evaluation",
    "load": "budget.loading",
    "loads": "budget.loading",
    "schema": "schemas",
    "plots": "report.writing",
    "write_report": "report.writing",
}


def __getattr__(name: str) -> Any:
    if name == "sections":
        return importlib.import_module("gumcore.sections")
    if name not in _HOMES:
        raise AttributeError(f"module 'gumcore' has no attribute {name!r}")
    return getattr(importlib.import_module(f"gumcore.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]


def _notebook_html(result: _Documented) -> str:
    from gumcore.report.writing import notebook_html

    return notebook_html(result)


_Documented._as_html = _notebook_html
