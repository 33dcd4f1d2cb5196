import shlex

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gumcore.shell import command_line

CMD = {"COMSPEC": "cmd.exe", "PROMPT": "$P$G"}
POWERSHELL = {"COMSPEC": "cmd.exe"}


@given(st.lists(st.text(st.characters(exclude_categories=["Cs"])), max_size=4))
def test_a_posix_shell_gets_the_words_back(words):
    assert shlex.split(command_line(words, {})) == words


@pytest.mark.parametrize(
    ("word", "for_cmd", "for_powershell"),
    [
        (r"C:\lab\a.yaml", r"C:\lab\a.yaml", r"C:\lab\a.yaml"),
        ("L=1 mm..1 m", '"L=1 mm..1 m"', '"L=1 mm..1 m"'),
        ("a&b", '"a&b"', '"a&b"'),
        ('0.28"', '"0.28"""', "'0.28\"'"),
        ("it's $5", '"it\'s $5"', "'it''s $5'"),
        ("my lab\\", '"my lab\\\\"', '"my lab\\"'),
    ],
)
def test_windows_gets_the_quotes_of_its_shell(word, for_cmd, for_powershell):
    assert command_line(["gumcore", word], CMD) == f"gumcore {for_cmd}"
    assert command_line(["gumcore", word], POWERSHELL) == f"gumcore {for_powershell}"


def test_git_bash_is_a_posix_shell():
    assert command_line(["a b"], {**POWERSHELL, "MSYSTEM": "MINGW64"}) == "'a b'"
