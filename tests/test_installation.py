import json
import subprocess
import sys
import zipfile

import pytest

from tests.helpers import BUDGETS, ROOT, run_command
from tests.web.serving import serving


def test_the_wheel_runs_where_nothing_can_be_written(tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    site = tmp_path / "site"
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(site)
    # A file where a folder is wanted stops even an administrator, whom permissions would not.
    blocked = site / "gumcore/montecarlo/kernel/__pycache__"
    blocked.touch()
    homes = dict.fromkeys(("HOME", "XDG_CACHE_HOME", "NUMBA_CACHE_DIR"), str(blocked))
    path = tmp_path / "line-scale-jv.yaml"
    # The generic processor has neither AVX2 nor fused multiply-add.
    options = {"PYTHONPATH": str(site), "NUMBA_CPU_NAME": "generic", **homes}
    run_command("examples", path.stem, cwd=tmp_path, **options)
    run = run_command(
        "eval", path, "--json", "--trials", "1e6", "--seed", 1, cwd=tmp_path, **options
    )
    assert run.returncode == 0, run.stderr
    assert path.read_bytes() == (BUDGETS / path.name).read_bytes()
    sampled = json.loads(run.stdout)["outputs"]["ΔY"]["monte_carlo"]
    assert (sampled["value"], sampled["u"]) == pytest.approx((-0.43, 0.55), abs=0.005)

    with serving(tmp_path, **options) as server:
        assets = [f"/static/{own.name}" for own in (ROOT / "gumcore/web/static").iterdir()]
        assert {server.request(each).status for each in ("/", "/internal/report.css", *assets)} == {
            200
        }
        file = server.ask("open", path=server.ask("example", name="polygon")["path"])
        assert "<math" in server.ask("budget/form", draft=file)["html"]
