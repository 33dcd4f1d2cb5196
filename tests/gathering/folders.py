"""Participants' reports as they arrive: each in its own kind of file, language and units."""

import math
from random import Random

from tests.rendered.carriers import CARRIERS
from tests.rendered.document import Cell, Paragraph, Table

_CARRIERS = {".docx": "docx", ".pdf": "pdf-ruled", ".xlsx": "xlsx", ".csv": "csv-semicolons"}

# For each laboratory and length, the deviation and its standard uncertainty, both in nm.
REPORTED = {
    "Alpha": {"10 mm": (12, 10), "100 mm": (-40, 25)},
    "Beta": {"10 mm": (20, 13), "100 mm": (-21, 26)},
    "Gamma": {"10 mm": (5, 15), "100 mm": (-55, 20)},
}


def weighted_mean(length, labs=tuple(REPORTED)):
    results = [REPORTED[lab][length] for lab in labs]
    weight = sum(u**-2 for _, u in results)
    return sum(x * u**-2 for x, u in results) / weight, math.sqrt(1 / weight)


def table(*rows):
    return Table([[Cell(text) for text in row.split("|")] for row in rows])


def write(path, *blocks):
    document = [Paragraph(block, True) if isinstance(block, str) else block for block in blocks]
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(CARRIERS[_CARRIERS[path.suffix]][1](document, Random(1)))
    return path


def budget(first, second, combined, temperature=None):
    """Two sources in nm. The second has a sensitivity of 100 nm/K, and `temperature` as its u."""
    return table(
        "Source|Standard uncertainty|Sensitivity coefficient|Contribution / nm",
        f"Reference block|{first} nm|1|{first}",
        f"Temperature|{temperature or f'{second / 100:.3f}'} K|100 nm/K|{second:.1f}",
        f"Combined standard uncertainty|||{combined}",
    )


ALPHA = (
    "Alpha Institute of Metrology",
    table("Contact|Length section", "Date|2024-03-12"),
    "Results",
    table("Nominal length / mm|Deviation / nm|u / nm", "10|12|10", "100|-40|25"),
    "Uncertainty budget for the 10 mm block",
    budget(6, 8, "10.0"),
    "Uncertainty budget for the 100 mm block",
    budget(15, 20, "25.0"),
)
# The planted fault: 0.340 K at 100 nm/K is 34 nm, and not 24 nm.
BETA = (
    "Beta, Bericht",
    table("Nennmaß / mm|Abweichung / µm|U (k = 2) / µm", "10|0,020|0,026", "100|-0,021|0,052"),
    "Uncertainty budget, 100 mm",
    budget(10, 24, "26.0", temperature="0.340"),
)
GAMMA = (
    "Gamma Laboratory",
    table(
        "Gauge block|Result|Expanded uncertainty|k|Unit", "10 mm|5|30|2|nm", "100 mm|-55|42|2.1|nm"
    ),
    "Budget 100 mm",
    budget(12, 16, "20.0"),
)


def reports_with_results(folder):
    write(folder / "GB-24 report Alpha.docx", *ALPHA)
    write(folder / "GB-24_Beta_final.pdf", *BETA)
    write(folder / "Gamma GB-24 results v2.xlsx", *GAMMA)
    write(folder / "Technical protocol.csv", "An example", budget(3, 4, "5.0"))
    (folder / "~$Gamma GB-24 results v2.xlsx").write_bytes(b"\x05owner")


def budgets_and_a_table(folder):
    write(folder / "Alpha" / "budgets.csv", *ALPHA[4:])
    write(folder / "Beta" / "annex 2.csv", *BETA[2:])
    rows = [
        f"{lab}|{length}|{x}|{u}"
        for lab, results in REPORTED.items()
        for length, (x, u) in results.items()
    ]
    write(folder / "all.csv", table("Lab|Measurand|Value / nm|u / nm", *rows))
