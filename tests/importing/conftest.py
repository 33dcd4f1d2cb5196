import pytest

from gumcore.importing.conversion import import_file


@pytest.fixture
def imported(tmp_path):
    """The only budget that a file with this text gives."""

    def convert(text):
        path = tmp_path / "theirs.txt"
        path.write_text(text, encoding="utf-8")
        (budget,) = import_file(path).budgets
        return budget

    return convert
