"""The notes that an import leaves in a budget, as comments, and the settling of unresolved ones."""

import re
from dataclasses import dataclass

from gumcore.budget.tree import Path, read_tree
from gumcore.web.splicing import with_value, without
from gumcore.web.trees import mapping_at, tree_of, value_at

KEY = "unresolved"
# A comment such as "# Differs: …", with the indented comments in which it goes on.
_NOTE = re.compile(
    r"^ *# (Unresolved|Accepted|Mended|Differs|Left out): (.*(?:\n *#   .*)*)\n?", re.MULTILINE
)
_SETTINGS = re.compile(r"^# Its settings are options of gumcore eval: .*\n", re.MULTILINE)
_CONTINUATION = re.compile(r"\n *# +")


@dataclass(frozen=True)
class ImportNote:
    kind: str
    message: str
    entry: Path  # the input, component or output that it stands above; () for the whole file
    start: int  # of its kind, in the text

    @property
    def worded(self) -> str:
        match self.entry:
            case (_, name, "components", int(index)):
                return f"{name}, component {index + 1}: {self.message}"
            case (_, name):
                return f"{name}: {self.message}"
        return self.message


def without_notes(text: str) -> str:
    """The text without the comments that the form shows in another way."""
    return _SETTINGS.sub("", _NOTE.sub("", text))


def remarks_in(text: str) -> list[ImportNote]:
    """The notes that need no answer."""
    return [note for note in _notes(text) if note.kind not in ("Unresolved", "Mended")]


def unresolved_in(text: str) -> dict[Path, list[str]]:
    """For each key at which the evaluation stops, what the notes above it say."""
    if KEY not in text:
        return {}
    notes = [note for note in _notes(text) if note.kind == "Unresolved"]
    return {
        (*entry, KEY): [note.worded for note in notes if note.entry == entry]
        or [ImportNote("Unresolved", "something was not carried over.", entry, 0).worded]
        for entry in _entries_with_key(text)
    }


def settled(text: str, keys: Path, is_mended: bool) -> str:
    """The text without that key. A difference that is accepted goes into every report."""
    messages = unresolved_in(text).get(keys)
    if not messages:
        return text
    for note in reversed(_notes(text)):  # from the end, so that the others stay in place
        if note.kind == "Unresolved" and note.entry == keys[:-1]:
            kind = "Mended" if is_mended else "Accepted"
            text = text[: note.start] + kind + text[note.start + len(note.kind) :]
    text = without(text, keys)
    if is_mended:
        return text
    description = str(value_at(tree_of(text), ("description",)) or "").strip()
    accepted = [f"Differs from the imported file: {message}" for message in messages]
    return with_value(text, ("description",), "\n\n".join([description, *accepted]).strip())


def _entries_with_key(text: str) -> list[Path]:
    tree, root = read_tree(text, "")
    entries = [keys[:-1] for keys in root.lines if keys[-1:] == (KEY,)]
    # With one key before it, it is the name of a quantity.
    return [entry for entry in entries if len(entry) != 1 and KEY in mapping_at(tree, entry)]


def _notes(text: str) -> list[ImportNote]:
    matches = list(_NOTE.finditer(text))
    if not matches:
        return []
    lines = read_tree(text, "")[1].lines
    notes = []
    for match in matches:
        line = text.count("\n", 0, match.start()) + 1
        below = [keys for keys in lines if lines[keys] > line]
        first = min(below, key=lambda keys: (lines[keys], len(keys)), default=None)
        # A note at the very end only repeats an error, which the form shows while it lasts.
        if first is not None:
            entry = first if len(first) > 1 else ()
            message = _CONTINUATION.sub(" ", match[2])
            notes.append(ImportNote(match[1], message, entry, match.start(1)))
    return notes
