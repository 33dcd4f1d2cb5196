import re

import pytest

from tests.helpers import ROOT
from tests.manual.pages import PAGES

_FENCED = re.compile(r"^```.*?^```$", re.MULTILINE | re.DOTALL)
_CODE = re.compile(r"`[^`\n]*`")


def prose_of(page):
    return _FENCED.sub("", page.read_text("utf-8"))


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)$", prose_of(page), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_every_link_leads_somewhere(page):
    for link in re.findall(r"\]\((?!https?:)([^)]+)\)", _CODE.sub("", prose_of(page))):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        assert target.exists(), link
        assert not anchor or anchor in anchors_of(target), link


def test_the_readme_lists_every_page():
    readme, *pages = PAGES
    assert [page.name for page in pages if f"(docs/{page.name})" not in prose_of(readme)] == []


def test_the_places_that_the_guide_to_the_code_names_exist():
    guide = prose_of(ROOT / "docs/development.md")
    places = re.findall(r"`(\w+/[\w/.]*|\w+\.py)(?::(\w+))?`", guide)
    assert len(places) > 30
    for path, name in places:
        if path in ("gumcore/", "__init__.py", "surface.py", "shipped/"):
            continue
        is_outside = path.startswith(("tests/", "docs/", "budgets/", "benchmarks/"))
        place = (ROOT if is_outside else ROOT / "gumcore") / path
        assert place.exists(), path
        if name:
            defined = rf"^(def |class )?{name}\b"
            assert re.search(defined, place.read_text("utf-8"), re.MULTILINE), f"{path}:{name}"
