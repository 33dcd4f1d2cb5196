import pytest

import gumcore
from gumcore.errors import InputError


def result(budget, name="y", text=None):
    evaluated = gumcore.evaluate(gumcore.loads(text or budget.text), monte_carlo=False)
    return evaluated.outputs[name].gum


def figures(budget, name="y"):
    assert budget.is_ready, budget.notes
    gum = result(budget, name)
    return gum.value, gum.u


def accepted(budget):
    """The figures once the user has removed the keys that stop it."""
    lines = budget.text.replace(", unresolved: see above", "").split("\n")
    text = "\n".join(line for line in lines if "unresolved: see above" not in line)
    gum = result(budget, text=text)
    return gum.value, gum.u


def assert_noted(budget, kind, words):
    """The note is in the list and in a comment."""
    assert any(note.kind == kind and words in note.message for note in budget.notes), budget.notes
    comments = [line.strip(" #") for line in budget.text.split("\n") if line.strip()[:1] == "#"]
    assert words in " ".join(comments)


def assert_stops(budget, words):
    assert_noted(budget, "unresolved", words)
    assert not budget.is_ready
    with pytest.raises(InputError, match="could not carry this over"):
        gumcore.loads(budget.text)
