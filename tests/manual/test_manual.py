import shutil

import pytest

from tests.helpers import BUDGETS
from tests.manual.pages import PAGES, follow


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_a_page_shows_what_its_commands_print(page, tmp_path, monkeypatch):
    shutil.copytree(BUDGETS, tmp_path / "budgets")
    monkeypatch.chdir(tmp_path)
    follow(page, tmp_path)


_BUDGET = "```yaml b.yaml\ngumcore: 1\nmodel: y = 2*x\ninputs:\n  x: {value: 1 m, u: 0.1 m}\n```\n"


@pytest.mark.parametrize(
    "block",
    [
        "console\n$ gumcore eval b.yaml --gum-only\n...\n(2.00 ± 0.41) m ...\n",
        "console\n$ gumcore eval b.yaml --gum-only\n",
        "console\n$ gumcore eval missing.yaml\n...\n",
        "console\n$ gumcore eval missing.yaml\n...\n$ echo $?\n1\n",
        "pycon\n>>> 1 + 1\n3\n",
    ],
)
def test_a_page_that_shows_something_else_is_caught(block, tmp_path):
    page = tmp_path / "page.md"
    right = "```console\n$ gumcore eval b.yaml --gum-only\n...\n(2.00 ± 0.40) m ...\n```\n"
    page.write_text(_BUDGET + right, encoding="utf-8")
    follow(page, tmp_path)
    page.write_text(f"{_BUDGET}```{block}```\n", encoding="utf-8")
    with pytest.raises(AssertionError):
        follow(page, tmp_path)
