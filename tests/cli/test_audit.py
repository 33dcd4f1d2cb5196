import json

from tests.auditing.helpers import SOUND, changed, saved
from tests.helpers import call_command


def test_a_failed_budget_gives_status_1_and_the_contracted_keys(tmp_path):
    saved(tmp_path, SOUND, "a.csv")
    saved(tmp_path, changed("16.6 nm", "1.66 nm"), "b.csv")
    run = call_command("audit", "*.csv", "--json", cwd=tmp_path)
    assert run.returncode == 1
    sound, wrong = json.loads(run.stdout)["budgets"]
    assert sound.keys() >= {"name", "file", "passed", "u", "dof", "findings"}
    (finding,) = wrong["findings"]
    assert finding.keys() >= {"severity", "code", "row", "cell", "printed", "recomputed", "message"}


def test_an_unreadable_file_gives_status_2_after_the_others(tmp_path):
    run = call_command("audit", "absent.csv", saved(tmp_path, SOUND), cwd=tmp_path)
    assert run.returncode == 2
    assert "t: passed" in run.stdout
    assert "absent.csv" in run.stderr


def test_an_export_overwrites_nothing(tmp_path):
    arguments = ("audit", saved(tmp_path, SOUND), "--export", tmp_path / "b.yaml")
    assert call_command(*arguments).returncode == 0
    assert "half_width: 0.05 K" in (tmp_path / "b.yaml").read_text("utf-8")
    assert call_command(*arguments).returncode == 2
