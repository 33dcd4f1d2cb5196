import csv
import json

from tests.helpers import BUDGETS, COMPARISONS, call_command


def test_an_unsupported_claim_gives_status_1_and_the_contracted_keys():
    comparison = COMPARISONS / "euramet-l-k3.csv"
    run = call_command("cmc", comparison, "--lab", "KIM-LIPI", "--claim", "0.28 arcsec", "--json")
    assert run.returncode == 1
    document = json.loads(run.stdout)
    assert document.keys() >= {"statement", "form", "a", "b", "unit", "k", "supported", "points"}
    assert (document["a"], document["supported"], len(document["points"])) == (0.28, False, 5)


def test_an_entry_is_printed_and_written_with_its_text_inert(tmp_path):
    options = ("--over", "L=1 mm..1 m", "--lab", "=1+1", "--kcdb", tmp_path / "entry.csv")
    run = call_command("cmc", BUDGETS / "line-scale.yaml", *options, "--trials", "1e5")
    assert run.returncode == 0, run.stderr
    assert "U = Q[0.87 µm, 0.69e-6 L]" in run.stdout
    assert "L/DimMet-2.3.1" in run.stdout
    (row,) = csv.DictReader((tmp_path / "entry.csv").read_text("utf-8-sig").splitlines())
    assert (row["nmiCode"], row["cmcUncertainty.upperLimit"]) == ("'=1+1", "1.2")
