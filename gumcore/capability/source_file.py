"""Tells a budget from a comparison, since `cmc` takes either in the same place."""

import os
from dataclasses import replace
from pathlib import Path

from gumcore import files
from gumcore.budget.budget import Budget, Declaration, require_budget
from gumcore.budget.library import content_of
from gumcore.budget.loading import build
from gumcore.budget.tree import ParsedFile, read_tree
from gumcore.capability.request import File
from gumcore.errors import InputError


def budget_or_comparison(source: File | Budget | None) -> Budget | File | None:
    """A budget, ready to evaluate, or else a comparison. No file is read twice."""
    if isinstance(source, Budget):
        files.record(source.declaration.fingerprints)
        return source
    if not isinstance(source, str | os.PathLike | None):
        require_budget(source)
    if source == "":  # as from a variable that a script has not set, so that nothing is checked
        fix = "Give a budget or a comparison, or leave the name out."
        raise InputError("the name of the file is empty.", fix)
    if source is None or not files.is_declaration(Path(source)):
        return source  # a table can only hold a comparison's results
    tree, root = read_tree(files.tidy(files.read_text(Path(source))), os.fspath(source))
    if isinstance(tree, dict) and "results" in tree:
        return ParsedFile(tree, replace(root, file=str(Path(source))))
    return build(Declaration(content_of(tree, root), root, {}, (), {}))
