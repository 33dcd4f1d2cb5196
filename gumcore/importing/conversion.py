"""From another tool's file to budget files."""

import contextlib
import os
from dataclasses import dataclass, replace
from pathlib import Path

from gumcore import files
from gumcore.budget.loading import loads
from gumcore.errors import InputError, Place, located, quoted
from gumcore.importing import nist, recognition
from gumcore.importing.draft import Draft, Note
from gumcore.importing.suncal import calculations
from gumcore.importing.writing import budget_text, comment


@dataclass(frozen=True)
class ImportedBudget:
    title: str
    text: str  # of the budget file
    notes: tuple[Note, ...]
    options: tuple[str, ...]  # of "gumcore eval": the trials, the seed and a sweep

    @property
    def is_ready(self) -> bool:
        """Whether it can be evaluated as it stands."""
        return all(note.kind != "unresolved" for note in self.notes)


@dataclass(frozen=True)
class Import:
    source: Path
    tool: str
    budgets: tuple[ImportedBudget, ...]  # one for each calculation, and at least one

    def paths(self, destination: str | os.PathLike[str] = ".") -> list[Path]:
        """Where the budgets go: into a folder, or to a name with a suffix. Several are numbered."""
        target = Path(destination)
        if target.is_dir() or not target.suffix:
            target /= f"{self.source.stem}-budget.yaml"
        if target.suffix.lower() not in (".yaml", ".yml"):
            cause = "an imported budget has comments, so it is written as YAML."
            raise InputError(cause, "Give a name that ends in .yaml.", Place(str(target)))
        if len(self.budgets) == 1:
            return [target]
        numbers = range(1, len(self.budgets) + 1)
        return [target.with_stem(f"{target.stem}-{number}") for number in numbers]

    def write(self, destination: str | os.PathLike[str] = ".") -> list[Path]:
        """Writes all of the budgets, or none if one of their files exists."""
        paths = self.paths(destination)
        for path in paths:
            files.check_confinement(path)
            if os.path.lexists(path):
                raise files.exists_already(path)
        with contextlib.suppress(OSError):  # the writing then says what is wrong
            paths[0].parent.mkdir(parents=True, exist_ok=True)
        for path, budget in zip(paths, self.budgets, strict=True):
            files.write_new(path, budget.text.encode())
        return paths


def import_file(path: str | os.PathLike[str]) -> Import:
    """Read a file of Suncal or of the NIST Uncertainty Machine. Nothing is written."""
    source = Path(path)
    with located(Place(str(source))):
        _refuse_other_tools(recognition.kind_by_name(source))
        text = files.tidy(files.read_text(source))
        kind = _importable_kind(text)
        if kind == recognition.NIST:
            drafts = [nist.read(text, source)]
        else:
            drafts = calculations.read(text, source)
    origin = f"Imported from {quoted(source.name)}, {kind.description}."
    return Import(source, kind.tool, tuple(_finished(draft, origin) for draft in drafts))


def _refuse_other_tools(kind: recognition.Kind | None) -> None:
    if kind and kind.refusal:
        raise InputError(f"this is {kind.description}, which cannot be imported.", kind.refusal)


def _importable_kind(text: str) -> recognition.Kind:
    if recognition.is_ours(text):
        raise InputError("this is a file of gumcore already.", "Use it as it is.")
    kind = recognition.kind_of_text(text)
    if kind is None:
        raise InputError(
            "this is no file of Suncal or of the NIST Uncertainty Machine.",
            'Give the file that one of them saves. For a table, use "gumcore audit --export".',
        )
    _refuse_other_tools(kind)
    return kind


def _finished(draft: Draft, origin: str) -> ImportedBudget:
    """The budget, with a further note if gumcore's own checks refuse it."""
    text = budget_text(draft, origin)
    budget = ImportedBudget(draft.title, text, tuple(draft.notes), tuple(draft.options))
    if not budget.is_ready:
        return budget
    try:
        loads(text)
    except InputError as error:
        line = f"line {error.place.line}: " if error.place and error.place.line else ""
        note = Note("unresolved", f"{line}{error.cause} {error.fix}")
        text += "\n".join(["", *comment(str(note)), ""])  # at the end, so that the line stays true
        return replace(budget, text=text, notes=(*budget.notes, note))
    return budget
