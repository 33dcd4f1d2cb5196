"""The files of the working folder, which is the current one, so that messages name them briefly."""

import codecs
import contextlib
import itertools
import os
import re
import threading
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path, PureWindowsPath

from gumcore import files, limits
from gumcore.errors import InputError, Place, located, quoted
from gumcore.examples import find_example
from gumcore.importing import recognition

TABLE_SUFFIXES = (
    *(".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods"),
    *(".docx", ".pdf", ".html", ".htm", ".md", ".tex", ".ncb"),
)
_NIST_SUFFIX = ".um"
SUFFIXES = (*TABLE_SUFFIXES, ".yaml", ".yml", ".json", _NIST_SUFFIX)
# The key that tells a budget from a comparison, in YAML or JSON: `model:` or `{"results":`.
_FIRST_KEY = re.compile(r"""(?m)(?:^|[{,])\s*["']?(model|results)["']?\s*:""")
_CONTROL_CHARACTER = re.compile(r"[\x00-\x1f]")
_LONGEST_NAME = 240  # bytes; file systems allow 255
_WRITE_PERMISSIONS = 0o222
WRITING = threading.Lock()  # held from the check that a name is free until it is taken


class ChangedOnDiskError(Exception):
    """Saving would replace a version of the file that the user has not seen."""

    def __init__(self, digest: str) -> None:
        self.digest = digest


@dataclass(frozen=True)
class Listing:
    """The names of the folder's files, by kind."""

    budgets: list[str]
    comparisons: list[str]
    tables: list[str]
    foreign: list[str]  # of other tools, to be imported
    is_cut: bool  # whether there are more than are listed


def checked_path(text: str, other_suffixes: tuple[str, ...] = ()) -> Path:
    """The path, if it is of one of gumcore's kinds of file. Nothing sent may replace a program."""
    path = Path(text)
    with located(Place(text)):
        if (
            PureWindowsPath(text).anchor  # a root or a drive, on any system
            or _CONTROL_CHARACTER.search(text)
            or len(os.fsencode(path.name)) > _LONGEST_NAME
        ):
            raise InputError("this cannot be the name of a file in the folder.", "Give another.")
        if not (_is_known_kind(path) or path.suffix.lower() in other_suffixes):
            fix = f"Its name must end in .yaml, .json or one of {', '.join(TABLE_SUFFIXES)}."
            raise InputError("this is not a budget, a comparison or a table.", fix)
        files.check_name(path)
        files.check_confinement(path)
    return path


def _is_known_kind(path: Path) -> bool:
    return path.suffix.lower() in SUFFIXES


def name_of(path: Path) -> str:
    """The one name of a file in the folder, by whatever way it was reached."""
    with contextlib.suppress(ValueError):  # no file can have that name
        path = files.path_from(Path(), path)
    return path.as_posix()


def listing() -> Listing:
    paths = list(itertools.islice(_walk(), limits.LISTED_FILES + 1))
    kinds = {path.as_posix(): kind_of(path) for path in paths[: limits.LISTED_FILES]}

    def names(kind: str) -> list[str]:
        return [name for name in kinds if kinds[name] == kind]

    is_cut = len(paths) > len(kinds)
    return Listing(names("budget"), names("compare"), names("table"), names("foreign"), is_cut)


def tables() -> list[Path]:
    """The tables of the listing. This is quicker than `listing`, which reads every YAML file."""
    paths = itertools.islice(_walk(), limits.LISTED_FILES)
    return [path for path in paths if path.suffix.lower() in TABLE_SUFFIXES]


def _walk() -> Iterator[Path]:
    """The files that gumcore can use, the nearest first."""
    folders = [Path()]  # it grows as it is gone through
    for folder in itertools.islice(folders, limits.LISTED_FILES):
        for entry in visible_entries(folder):
            path = folder / entry.name
            if entry.is_dir(follow_symlinks=False):
                if len(path.parts) <= limits.LISTED_DEPTH:
                    folders.append(path)
            elif (
                _is_known_kind(path) and entry.name.isprintable() and files.is_within(path, Path())
            ):
                yield path


def visible_entries(folder: Path) -> list[os.DirEntry[str]]:
    """A folder's entries by name, without hidden files and the locks that office programs leave."""
    try:
        entries = sorted(os.scandir(folder), key=lambda entry: entry.name.casefold())
    except OSError:
        return []
    return [entry for entry in entries if not entry.name.startswith((".", "~$"))]


def kind_of(path: Path) -> str:
    """One of "table", "budget", "compare", "foreign" for another tool's file, and "" for none.

    This goes by its look alone, so that a file with a slip in it can still be opened and mended.
    """
    if _is_of_nist(path):
        return "foreign"
    if not files.is_declaration(path):
        return "table"
    try:
        return _kind_of_declaration(files.read_text(path))
    except InputError:
        return ""


def _is_of_nist(path: Path) -> bool:
    if path.suffix.lower() == ".txt":
        return recognition.kind_of(path) == recognition.NIST
    return path.suffix.lower() == _NIST_SUFFIX


def _kind_of_declaration(text: str) -> str:
    if recognition.kind_of_text(text):
        return "foreign"
    key = _FIRST_KEY.search(text)
    if key and key[1] == "results":
        return "compare" if "gumcore" in text else ""
    return "budget" if "gumcore" in text or "inputs" in text else ""


def opened(path: Path) -> tuple[str, str]:
    """The text of a file, and the digest by which a later change on disk shows."""
    with files.recording() as read:
        return files.tidy(files.read_text(path)), read[0].digest


def digest_of(path: Path) -> str:
    return files.Fingerprint.of(path, _stored(path)).digest if path.exists() else ""


def _stored(path: Path) -> bytes:
    with located(Place(str(path))):
        return files.read_bytes(path, limits.DOCUMENT_BYTES) if path.exists() else b""


def content_for(path: Path, text: str) -> bytes:
    """What saving would write: UTF-8, with the line ends and the mark that the file has now."""
    stored = _stored(path)
    old = files.decode(stored)[0]
    if stored and files.tidy(old) == text:
        return stored
    if "\r\n" in old:
        text = text.replace("\n", "\r\n")
    byte_order_mark = codecs.BOM_UTF8 if stored.startswith(codecs.BOM_UTF8) else b""
    return byte_order_mark + text.encode(errors="replace")


def save(path: Path, text: str, digest: str) -> str:
    """Write the text, and give the new digest of the file.

    `digest` is that of the version that the user knows of, and "" if they know of none.
    """
    with WRITING, located(Place(str(path))):
        if not files.is_declaration(path):
            raise InputError("gumcore would take this name for a table.", "End it in .yaml.")
        files.check_portable_name(path)  # on any system, since the folder may be shared
        if (current := digest_of(path)) not in ("", digest):
            raise ChangedOnDiskError(current)
        if current and not path.stat().st_mode & _WRITE_PERMISSIONS:
            raise InputError("the file is read-only.", "Save it under another name.")
        content = content_for(path, text)
        files.check_size(len(content))
        files.write_whole(path, content, inputs=())
        return files.Fingerprint.of(path, content).digest


def _names_like(path: Path) -> Iterator[Path]:
    yield path
    yield from (path.with_stem(f"{path.stem}-{number}") for number in itertools.count(2))


def free_name(path: Path, taken: list[str]) -> Path:
    """The first of budget.yaml, budget-2.yaml and so on that is neither on disk nor taken."""
    return next(
        name
        for name in _names_like(path)
        if not os.path.lexists(name) and name.as_posix() not in taken
    )


def _check_plain(name: str) -> None:
    if not name or name != PureWindowsPath(name).name or name.startswith("."):
        raise InputError(f"{quoted(name)} cannot be the name of a file here.", "Rename it.")
    files.check_portable_name(Path(name))


def store(name: str, content: bytes, other_suffixes: tuple[str, ...] = (), into: str = "") -> Path:
    """Keep a file that was dropped on the page. It replaces none, and is not kept twice.

    `into` is a folder within the working one, such as "results/PTB".
    """
    parts = [*into.split("/"), name] if into else [name]
    for part in parts:
        _check_plain(part)
    wanted = checked_path("/".join(parts), other_suffixes)
    with WRITING:
        make_folder(wanted.parent)
        for path in _names_like(wanted):
            if not os.path.lexists(path):
                files.write_new(path, content)
                break
            if path.is_file() and not path.is_symlink() and _stored(path) == content:
                break
    return path


def new_folder(name: str) -> Path:
    """An empty folder of that name, or with a number after it."""
    _check_plain(name)
    with WRITING:
        # Unlike a file's, its name has no suffix before which the number would go.
        names = itertools.chain([name], (f"{name}-{number}" for number in itertools.count(2)))
        path = Path(next(free for free in names if not os.path.lexists(free)))
        make_folder(path)
    return path


def make_folder(path: Path) -> None:
    files.check_confinement(path)
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        cause = f"the folder cannot be made ({error.strerror})."
        raise InputError(cause, "Check its name and the permissions.", Place(str(path))) from None


def check_movable(path: Path) -> None:
    """Only an ordinary file that the listing could show may be renamed or deleted."""
    if any(part.startswith(".") for part in path.parts):
        raise InputError("a name here cannot begin with a dot.", "Give another.")
    if path.is_symlink() or path.is_dir():
        raise InputError("this is a link or a folder.", "Change it in your file manager.")


def move(path: Path, new: Path) -> None:
    """The caller holds WRITING, and has seen that the new name is free."""
    files.check_confinement(path)
    files.check_confinement(new)
    try:
        path.rename(new)
    except OSError as error:
        fix = "Check its folder, and close any program that has it open."
        cause = f"the file cannot be moved ({error.strerror})."
        raise InputError(cause, fix, Place(str(path))) from None


def copy_example(name: str) -> Path:
    """Copy an example here, or into a new folder if an earlier copy is in the way."""
    example = find_example(name)
    try:
        return example.copy_to(".")
    except InputError:
        folder = free_name(Path(example.name.replace(".", "-")), [])
        return example.copy_to(str(folder))
