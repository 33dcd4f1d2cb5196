import json

from tests.helpers import BUDGETS, call_command


def test_every_shipped_file_is_listed_once_with_a_title():
    examples = json.loads(call_command("examples", "--json").stdout)["examples"]
    assert sorted(e["name"] for e in examples) == sorted({p.stem for p in BUDGETS.rglob("*.yaml")})
    assert all(example["title"] for example in examples)


def test_a_copy_never_overwrites(tmp_path):
    (tmp_path / "polygon.yaml").write_text("mine")
    run = call_command("examples", "polygon", cwd=tmp_path)
    assert (run.returncode, (tmp_path / "polygon.yaml").read_text()) == (2, "mine")
    assert call_command("examples", "polygon", "other.yaml", cwd=tmp_path).returncode == 0
    assert (tmp_path / "other.yaml").read_bytes() == (BUDGETS / "polygon.yaml").read_bytes()


def test_an_unknown_name_gets_the_near_one(tmp_path):
    assert 'Did you mean "polygon"' in call_command("examples", "poligon", cwd=tmp_path).stderr
