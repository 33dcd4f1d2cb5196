"""An entry in `methods` is all that it takes to offer an estimator or an exclusion rule."""

import json
import pkgutil
import subprocess
import sys

from pytest import approx

from gumcore.comparison.methods import ESTIMATORS, RULES

# It runs in a process of its own, since the entries must be there before the schema is built.
ADDITIONS = '''
import json
import numpy as np
from gumcore.comparison.methods import ESTIMATORS, RULES, Estimator, Rule

ESTIMATORS["midrange"] = Estimator(
    function="__main__:midrange", label="middle of the range", in_report="the midrange"
)
RULES["highest"] = Rule(
    function="__main__:highest", label="the highest", in_report="The highest result is excluded."
)

import gumcore
from gumcore.comparison.estimation.fit import Solution
from gumcore.web import pages
from gumcore.web.edits import Draft
from tests.helpers import call_command


def midrange(fit):
    """It is no weighted sum with fixed weights."""
    values = fit.contributing_values
    variance = np.ptp(values) ** 2 / 12
    return Solution(
        references=np.array([(values.min() + values.max()) / 2]),
        covariance=np.array([[variance]]),
        variances=fit.sample.covariance.diagonal() + variance,
    )


def highest(screening):
    screening.exclude(screening.worst(screening.fit.en), "it is the highest", 0.0, 0.0)


options = ["results.csv", "--reference", "midrange", "--exclude", "highest"]
call_command("compare", "comparison.yaml", "-o", "report.md")
shown = {
    "help": call_command("compare", "--help").stdout,
    "by_options": json.loads(call_command("compare", *options, "--json").stdout),
    "side_by_side": gumcore.compare("results.csv", side_by_side=True, trials=1000).to_dict(),
    "schema": gumcore.schema("comparison")["properties"],
    "form": pages.form("compare", Draft(path="comparison.yaml", text=open("comparison.yaml").read())),
}
print(json.dumps(shown))
'''


def test_every_entry_names_a_function():
    for entry in (*ESTIMATORS.values(), *RULES.values()):
        assert callable(pkgutil.resolve_name(entry.function))


def test_a_new_entry_is_offered_everywhere(tmp_path, monkeypatch, pytestconfig):
    (tmp_path / "results.csv").write_text("lab,value,u\nA,1,1\nB,2,1\nC,7,1\nD,30,1\n")
    (tmp_path / "comparison.yaml").write_text(
        "gumcore: 1\nresults: results.csv\nreference: midrange\nexclude: highest\n"
    )
    monkeypatch.setenv("PYTHONPATH", str(pytestconfig.rootpath))
    run = subprocess.run([sys.executable, "-c", ADDITIONS], cwd=tmp_path, capture_output=True)
    assert run.returncode == 0, run.stderr.decode()
    shown = json.loads(run.stdout)

    (measurand,) = shown["by_options"]["measurands"]
    assert (measurand["reference"], measurand["u_reference"]) == approx((4, 3**0.5))
    assert [(step["lab"], step["by"]) for step in measurand["steps"]] == [("D", "highest")]
    alternative = shown["side_by_side"]["measurands"][0]["alternatives"][-1]
    assert (alternative["method"], alternative["reference"]) == ("midrange", 15.5)

    help_text = " ".join(shown["help"].split())
    assert "or midrange." in help_text
    assert "or highest." in help_text
    assert "midrange" in shown["schema"]["reference"]["enum"]
    assert "highest" in shown["schema"]["exclude"]["enum"]
    report = (tmp_path / "report.md").read_text("utf-8")
    assert "The reference value is the midrange." in report
    assert "The highest result is excluded." in report
    assert '<option value="midrange" selected>middle of the range</option>' in shown["form"]
    assert '<option value="highest" selected>the highest</option>' in shown["form"]
