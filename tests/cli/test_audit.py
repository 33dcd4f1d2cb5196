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


def test_split_writes_a_file_for_each_budget_that_names_no_other(tmp_path):
    saved(tmp_path, SOUND, "north.csv")
    saved(tmp_path, changed("16.6 nm", "1.66 nm"), "south.csv")
    options = ("-o", "audit.md", "--split", "--identity", "laboratory=Pilot")
    assert call_command("audit", "north.csv", "south.csv", *options, cwd=tmp_path).returncode == 1
    whole, north, south = (
        (tmp_path / f"audit{name}.md").read_text("utf-8") for name in ("", "-north", "-south")
    )
    assert "north" in whole
    assert "south" in whole
    assert "south" not in north
    assert "north" not in south
    assert "Pilot" in south
    assert "found 1 error" in " ".join(south.split())


def test_split_tells_files_of_one_name_apart_by_their_folders(tmp_path):
    for lab in ("PTB", "NPL"):
        (tmp_path / lab).mkdir()
        saved(tmp_path / lab, SOUND)
    call_command("audit", tmp_path / "*" / "t.csv", "-o", "a.md", "--split", cwd=tmp_path)
    names = sorted(path.name for path in tmp_path.glob("a-*"))
    assert names == ["a-t-NPL-t-csv.md", "a-t-PTB-t-csv.md"]
    assert "NPL" not in (tmp_path / names[1]).read_text("utf-8")


def test_split_replaces_no_table_of_another_participant(tmp_path):
    saved(tmp_path, SOUND, "b.csv")
    other = saved(tmp_path, SOUND, "a-b.csv")
    run = call_command("audit", "b.csv", "a-b.csv", "-o", "a.csv", "--split", cwd=tmp_path)
    assert run.returncode == 2
    assert "one of the inputs" in run.stderr
    assert other.read_text("utf-8") == SOUND


def test_split_needs_a_report(tmp_path):
    run = call_command("audit", saved(tmp_path, SOUND), "--split")
    assert run.returncode == 2
    assert "-o audit.pdf" in run.stderr
