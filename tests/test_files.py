import codecs
import json
import math

import pytest

import gumcore

TEXT = """\
gumcore: 1
title: Épaisseur
model: y = alpha*L*(t - [20 °C]) + d
outputs: {y: {unit: µm}}
parameters: {alpha: 1e-5 1/K, L: 100 mm}
inputs:
  t: {value: 20.5 °C, u: 0.3 K}
  d:
    value: -1 µm
    u: 0.4 µm
"""


@pytest.mark.parametrize(
    "content",
    [
        TEXT.encode(),
        TEXT.encode("utf-8-sig"),
        TEXT.encode("utf-16"),
        codecs.BOM_UTF16_BE + TEXT.encode("utf-16-be"),
        TEXT.encode("utf-16-le"),
        TEXT.encode("utf-16-be"),
        TEXT.encode("utf-32"),
        TEXT.encode("cp1252"),
        TEXT.replace("\n", "\r\n").encode("cp1252"),
        TEXT.replace("\n", "\r").encode(),
        TEXT.replace(" ", "\u00a0").encode(),
        TEXT.replace("É", "E\u0301").replace("-", "−").encode(),
        f"# note\n---\n{TEXT}...\n\n".encode(),
    ],
    ids=lambda content: repr(content[:12]),
)
def test_a_file_reads_the_same_however_it_was_saved(tmp_path, content):
    (tmp_path / "b.yaml").write_bytes(content)
    result = gumcore.evaluate(gumcore.load(tmp_path / "b.yaml"), monte_carlo=False)
    gum = result.outputs["y"].gum
    assert (result.title, result.outputs["y"].unit) == ("Épaisseur", "µm")
    assert (gum.value, gum.u) == pytest.approx((-0.5, 0.5))


@pytest.mark.parametrize("style", [{"separators": (",", ":")}, {"indent": "\t"}, {}])
def test_json_as_programs_write_it(style):
    content = {"gumcore": 1, "model": "y = 𝛼", "inputs": {"𝛼": {"readings": [1, 2, 3, 4, 5]}}}
    result = gumcore.evaluate(gumcore.loads(json.dumps(content, **style)), monte_carlo=False)
    assert result.outputs["y"].gum.u == pytest.approx(math.sqrt(0.5))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "empty"),
        (TEXT.encode() + b"# \xe9", "line 11"),
        (b"PK\x03\x04\x00\x81", "not text"),
        (b"#" * 1_000_001, "larger than"),
    ],
    ids=["empty", "mixed", "binary", "huge"],
)
def test_what_is_no_budget_is_refused(tmp_path, content, words):
    (tmp_path / "b.yaml").write_bytes(content)
    with pytest.raises(gumcore.InputError, match=f"b.yaml.*{words}"):
        gumcore.load(tmp_path / "b.yaml")


def test_a_missing_file_or_a_folder_is_refused(tmp_path):
    (tmp_path / "budget.yaml").touch()
    with pytest.raises(gumcore.InputError, match=r'Did you mean "budget\.yaml"'):
        gumcore.load(tmp_path / "budget.yml")
    with pytest.raises(gumcore.InputError, match="not an ordinary file"):
        gumcore.load(tmp_path)
