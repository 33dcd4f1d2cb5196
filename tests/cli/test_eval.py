import json
import os
import signal
import subprocess
import sys

import pytest

import gumcore
from tests.helpers import BUDGETS, ROOT, call_command, run_command, text_of

SAMPLE = ROOT / "tests/promises/0.1.0/stored/budget-1.yaml"


def test_json_has_the_promised_keys_and_the_numbers_of_the_library():
    options = ["--trials", "1e5", "--seed", 3, "--threads", 2, "--set", "L=80 mm"]
    run = call_command("eval", SAMPLE, "--json", *options)
    document = json.loads(run.stdout)
    budget = gumcore.load(SAMPLE, parameters={"L": "80 mm"})
    assert document == gumcore.evaluate(budget, trials=10**5, seed=3).to_dict()
    output = document["outputs"]["dL"]
    promised = [
        (output, "unit gum monte_carlo validation"),
        (output["gum"], "value u dof k U p interval u_second_order rows"),
        (output["gum"]["rows"][0], "name value u unit dof sensitivity contribution share"),
        (output["monte_carlo"], "value u interval shortest_interval trials seed"),
        (output["validation"], "passed d_low d_high tolerance"),
    ]
    for section, keys in promised:
        assert set(keys.split()) <= set(section)
    assert output["gum"]["rows"][2]["dof"] is None  # infinite
    assert document["warnings"][0] in run.stderr


def test_the_table_survives_a_windows_code_page():
    path = BUDGETS / "angle-block-kim-lipi-30deg.yaml"
    run = run_command("eval", path, "--seed", 1, PYTHONIOENCODING="cp1252")
    assert run.returncode == 0
    assert "d = (-0.70 ± 0.26)″" in run.stdout


def test_bad_input_gives_status_2_and_no_traceback(tmp_path):
    (tmp_path / "budget.yaml").write_text(text_of("y = dt", dt="value: 0, half_width: 1"))
    run = call_command("eval", "budget.yaml", "--json", cwd=tmp_path)
    assert (run.returncode, run.stdout) == (2, "")
    assert run.stderr == (
        'budget.yaml:4: input "dt" has a half_width but no distribution.\n'
        'Add "distribution: rectangular" (or triangular, arcsine).\n'
    )


@pytest.mark.parametrize("options", [["--set", "L"], ["--trials", "many"], ["--trials", "nan"]])
def test_bad_options_give_status_2(options):
    run = call_command("eval", SAMPLE, *options)
    assert run.returncode == 2
    assert "Traceback" not in run.stderr


def test_schema():
    assert json.loads(call_command("schema").stdout) == gumcore.schema()


def test_help_imports_nothing_heavy():
    run = run_command("--help", PYTHONPROFILEIMPORTTIME="1")
    imported = {line.split("|")[-1].strip() for line in run.stderr.splitlines()}
    assert "typer" in imported
    assert imported.isdisjoint({"numpy", "numba", "sympy", "scipy", "pint", "pydantic"})


@pytest.mark.skipif(os.name == "nt", reason="needs a pseudo-terminal")
def test_a_long_run_shows_progress_and_ctrl_c_ends_it_cleanly():
    reader, terminal = os.openpty()
    command = [sys.executable, "-m", "gumcore", "eval", SAMPLE, "--trials", "1e9", "--threads", "1"]
    environment = {**os.environ, "TERM": "xterm"}
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=terminal, env=environment) as run:
        os.close(terminal)
        seen = b""
        while b"%" not in seen:
            seen += os.read(reader, 1024)
        run.send_signal(signal.SIGINT)
        while b"Interrupted" not in seen:
            seen += os.read(reader, 1024)
        assert (run.wait(60), run.stdout.read()) == (130, b"")
    os.close(reader)
    assert b"Traceback" not in seen
    assert b"\x1b[?25h" in seen  # the cursor is back


def test_a_sweep_as_a_table_and_as_json():
    arguments = ["eval", BUDGETS / "gauge-block-metas.yaml", "--over", "L=0.5 mm..100 mm"]
    options = ["--points", 3, "--trials", "1e6", "--seed", 1]
    document = json.loads(call_command(*arguments, *options, "--json").stdout)
    assert [point["value"] for point in document["points"]] == [0.5, 50.25, 100]
    assert document["points"][-1]["outputs"]["Δl"]["gum"]["u"] == pytest.approx(11.75, abs=0.005)
    lines = call_command(*arguments, *options).stdout.splitlines()
    assert ["100", "0", "12", "∞", "2.00"] in [line.split()[:5] for line in lines]


def test_an_array_parameter_an_intermediate_result_and_second_order():
    options = ["--set", "λ_0=[633 nm, 612 nm]", "--show", "thermal", "--order", 2, "--gum-only"]
    run = call_command("eval", BUDGETS / "gauge-block-metas.yaml", *options, "--json")
    outputs = json.loads(run.stdout)["outputs"]
    assert outputs["Δl"]["gum"]["rows"][1]["value"] == pytest.approx(612)
    assert (outputs["thermal"]["gum"]["order"], outputs["thermal"]["monte_carlo"]) == (2, None)
