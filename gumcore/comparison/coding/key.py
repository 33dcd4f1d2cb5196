"""The key, which gives each laboratory its code. It is drawn once, and then only read."""

import csv
import io
import re
import secrets
from collections.abc import Collection, Iterator, Sequence
from pathlib import Path

from gumcore import files
from gumcore.budget.tree import relative_path
from gumcore.comparison.data import Measurand, name_key
from gumcore.comparison.settings import Settings
from gumcore.errors import InputError, Place, located, printable, quoted

Key = dict[str, str]  # the code of each laboratory, in the order of the codes

_HEADINGS = ["laboratory", "code"]
_NO_CODES = "none"  # by which an option undoes the `codes` of a file
_FEWEST_DIGITS = 3
# A spreadsheet would run such a name as a formula, so the file has an apostrophe before it.
_ACTIVE_START = tuple("=+-@'")


def key_file(settings: Settings) -> Path | None:
    """Where the key is kept, or None if names are to be shown."""
    text, spot = settings.choices.codes, settings.root / "codes"
    if text is None or text == _NO_CODES:
        return None
    if not text.lower().endswith(".csv"):
        cause = f"the key of the codes cannot be kept in {quoted(text)}."
        raise InputError(cause, 'Give a CSV file, such as "key.csv".', spot.place)
    return Path(text) if "codes" in settings.of_caller else relative_path(text, spot)


def key_for(measurands: Sequence[Measurand], path: Path) -> Key:
    """The codes of the file, which is written first if there is none."""
    entries = (entry for measurand in measurands for entry in measurand.entries)
    labs = [entry.repeat_of or entry.lab for entry in entries]
    labs += [result.lab for measurand in measurands for result in measurand.ignored]
    labs = list(dict.fromkeys(labs))
    with located(Place(str(path))):
        files.check_confinement(path)
        if not path.exists():
            files.write_new(path, _content(_drawn(labs, taken=())))
        # A new key is read back too, which makes it an input that no report may replace.
        codes = _read(path)
        _require_codes(labs, codes)
    key = {lab: codes[name_key(lab)] for lab in labs}
    return dict(sorted(key.items(), key=lambda item: _in_natural_order(item[1])))


def _in_natural_order(code: str) -> tuple[int, str]:
    return len(code), code  # so that 9 comes before 10


def _drawn(labs: Sequence[str], taken: Collection[str]) -> Key:
    """Codes such as L417, by a lot that depends neither on the names nor on the run's seed."""
    digits = max(_FEWEST_DIGITS, len(str(len(labs) + len(taken))) + 1)
    in_use = {name_key(name) for name in (*labs, *taken)}
    every = (f"L{number}" for number in range(10 ** (digits - 1), 10**digits))
    free = [code for code in every if code.casefold() not in in_use]
    return dict(zip(labs, secrets.SystemRandom().sample(free, len(labs)), strict=True))


def _lines(key: Key) -> Iterator[list[str]]:
    for lab in sorted(key, key=str.casefold):
        yield [f"'{lab}" if lab.startswith(_ACTIVE_START) else lab, key[lab]]


def _content(key: Key) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows([_HEADINGS, *_lines(key)])
    return text.getvalue().encode("utf-8-sig", "replace")


def _read(path: Path) -> dict[str, str]:
    """The codes by `name_key`. A spreadsheet may have saved the file with semicolons or tabs."""
    text = files.tidy(files.read_text(path))
    separator = re.search("[,;\t]", text)
    reader = csv.reader(io.StringIO(text), delimiter=separator[0] if separator else ",")
    try:
        rows = [([cell.strip() for cell in row], reader.line_num) for row in reader]
    except csv.Error:
        rows = []
    if not rows or [heading.casefold() for heading in rows[0][0][:2]] != _HEADINGS:
        raise InputError(
            'the file exists, but is no key: it lacks the headings "laboratory" and "code".',
            "Give a new name for the key, and it will be written.",
        )
    codes: dict[str, str] = {}
    for cells, line in rows[1:]:
        if any(cells):
            lab, code = [*cells, ""][:2]
            with located(Place(str(path), line)):
                _add(codes, lab.removeprefix("'"), code)
    return codes


def _add(codes: dict[str, str], lab: str, code: str) -> None:
    if not lab or not code:
        raise InputError("the line lacks a laboratory or its code.", "Give both.")
    if name_key(lab) in codes:
        raise InputError(f"{quoted(lab)} has a second code.", "Keep one.")
    if code in codes.values():
        raise InputError(f"two laboratories have the code {quoted(code)}.", "Change one.")
    codes[name_key(lab)] = code


def _require_codes(labs: Sequence[str], codes: dict[str, str]) -> None:
    names = {name_key(lab) for lab in labs}
    for code in codes.values():
        if name_key(code) in names:
            cause = f"the code {quoted(code)} is the name of a laboratory."
            raise InputError(cause, "Choose another.")
    if missing := [lab for lab in labs if name_key(lab) not in codes]:
        lines = _lines(_drawn(missing, taken=[*codes.values(), *labs]))
        unused = "; ".join(f"{code} for {printable(lab)}" for lab, code in lines)
        raise InputError(
            "the key has no code for some laboratories, and gumcore never changes a key.",
            f"Add a line for each. These codes are free: {unused}.",
        )
