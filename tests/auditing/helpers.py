"""Short ways to audit a table in a test."""

import tempfile
from pathlib import Path

import gumcore

PUBLISHED = Path(__file__).parent / "published"

# u = √(12² + 16.60² + 4.082²) = 20.89 nm, and ν_eff = 20.89⁴ / (12⁴/50) = 459.
SOUND = """\
Source,Limit,Distribution,Divisor,u,Sensitivity,Contribution,dof
Reference,24.0 nm,Normal,2,12.0 nm,1,12.0 nm,50
Temperature,0.0500 K,Rectangular,1.732,0.0289 K,575 nm/K,16.6 nm,∞
Drift,10.0 nm,Triangular,2.449,4.08 nm,1,4.08 nm,∞
Combined uncertainty,,,,,,20.9 nm,
Effective degrees of freedom,,,,,,459,
Coverage factor,,,,,,2,
Expanded uncertainty,,,,,,42 nm,
"""
SOUND_U = (12**2 + (0.05 * 575) ** 2 / 3 + 10**2 / 6) ** 0.5


def changed(*pairs, text=SOUND):
    for old, new in zip(pairs[::2], pairs[1::2], strict=True):
        assert text.count(old) == 1, old
        text = text.replace(old, new)
    return text


def saved(folder, text, name="t.csv"):
    path = Path(folder) / name
    path.write_text(text, encoding="utf-8")
    return path


def audited(text, **options):
    with tempfile.TemporaryDirectory() as folder:
        (budget,) = gumcore.audit(saved(folder, text), **options).budgets
    return budget


def found(budget, *severities):
    """Codes and cells, of errors and warnings unless others are asked for."""
    severities = severities or ("error", "warning")
    return [(each.code, each.cell) for each in budget.findings if each.severity in severities]
