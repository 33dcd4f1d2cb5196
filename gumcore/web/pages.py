"""The HTML of the page and its forms. Jinja escapes every text that a template is given."""

import itertools
import json
from pathlib import Path
from typing import Any

import jinja2
from markupsafe import Markup

import gumcore
from gumcore import limits
from gumcore.budget.tree import Path as Keys
from gumcore.errors import InputError
from gumcore.examples import all_examples
from gumcore.report.formats.html import html_equation
from gumcore.tables.cells import column_letters
from gumcore.web import folder, logos, starting, trash
from gumcore.web.edits import Draft, as_typed
from gumcore.web.sheets import submitted
from gumcore.web.tasks import TASKS
from gumcore.web.tasks.budget import import_notes
from gumcore.web.tasks.pilot.participants import folders_to_gather
from gumcore.web.trees import list_at, tree_of, value_at

_TEMPLATES = jinja2.Environment(
    loader=jinja2.PackageLoader(__package__),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_TEMPLATES.globals.update(limits=limits, suffixes=folder.TABLE_SUFFIXES, letters=column_letters)
_TEMPLATES.globals.update(logos_beside=logos.beside, logo_suffixes=logos.SUFFIXES)
_TEMPLATES.globals.update(submitted_budgets=submitted)
_TEMPLATES.globals.update(folders_to_gather=folders_to_gather)
_TEMPLATES.globals.update(
    all_suffixes=folder.SUFFIXES,
    templates=list(starting.TEMPLATES),
    remarks_in=import_notes.remarks_in,
    unresolved_in=import_notes.unresolved_in,
)
_TEMPLATES.filters["typeset"] = lambda text: Markup(html_equation(text))
_TEMPLATES.filters["json"] = lambda value: json.dumps(
    value, ensure_ascii=False, separators=(",", ":")
)


def page() -> str:
    return _TEMPLATES.get_template("page.html").render(
        folder=Path.cwd(), version=gumcore.__version__
    )


def start_page() -> str:
    template = _TEMPLATES.get_template("files.html")
    return template.render(
        files=folder.listing(), examples=all_examples(), deletions=trash.deletions()
    )


def form(name: str, draft: Draft) -> str:
    """The HTML of a task's form. A text that is not valid YAML has none, and is shown as it is."""
    task = TASKS[name]
    try:
        tree = tree_of(draft.text)
    except InputError:
        tree = ()
    if draft.path and (draft.option("view") == "text" or not isinstance(tree, dict)):
        return _TEMPLATES.get_template("text.html").render(draft=draft)

    def written(keys: Keys, bare: bool = False) -> str:
        return as_typed(value_at(tree, keys), bare)

    return _TEMPLATES.get_template(f"{name}.html").render(
        draft=draft,
        labels=task.labels,
        preamble=_preamble(import_notes.without_notes(draft.text)),
        written=written,
        items=lambda keys: list_at(tree, keys),
        is_simple=lambda keys: _is_simple(value_at(tree, keys)),
        **task.form(draft),
    )


def _preamble(text: str) -> str:
    """The comments at the top, which say where the figures come from and how far to trust them."""
    lines = itertools.takewhile(lambda line: line.startswith("#"), text.split("\n"))
    comments = [line[1:].strip() for line in lines]
    # A command to try in a terminal is of no use here.
    return "\n".join(comment for comment in comments if not comment.startswith("gumcore "))


def _is_simple(value: Any) -> bool:
    """Whether one field can hold it."""
    if isinstance(value, list):
        return all(map(_is_simple, value))
    return isinstance(value, str | None)
