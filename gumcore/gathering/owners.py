"""Proposes whose a file is, from its name and that of its folder."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import PurePath

from gumcore.auditing.cross_checks.titles import stands_among

_WORD = re.compile(r"[^\W_]+")
# A date, a length or a version: 2024, 20240312, 100mm, v2 or rev3. A code such as L417 is none.
_NO_NAME = re.compile(r"\d+(?:[nµumc]?m|deg)?|(?:v|rev|ver)\d+")
_OF_CONTENT = {
    "report", "reports", "result", "results", "budget", "budgets", "uncertainty", "uncertainties",
    "measurement", "measurements", "form", "data", "final", "revised", "corrected", "signed",
    "old", "new", "updated", "draft", "scan", "scanned",
    "copy", "annex", "appendix", "certificate", "comparison", "participants", "of", "from", "and",
    "for", "mm", "bericht", "ergebnisse", "messunsicherheit", "rapport", "résultats", "resultats",
    "bilan", "informe", "resultados", "presupuesto", "relatório", "rapporto", "risultati",
    "ergebnisbericht", "messbericht", "messergebnisse", "kalibrierschein", "calibration",
}  # fmt: skip
_NUMBERED = {"lab", "laboratory", "participant", "nmi"}  # as "Lab 7" is
_OF_THE_PILOT = {
    "protocol", "protocole", "protocolo", "instructions", "template", "schedule", "readme",
    "minutes", "agenda", "invitation",
}  # fmt: skip


def is_the_pilots(path: PurePath) -> bool:
    """Whether its name says that it is no participant's, as that of the protocol does."""
    words = _words(path.stem)
    return not _OF_THE_PILOT.isdisjoint(words) or any(
        _stands_in(draft, words) for draft in ("draft a", "draft b")
    )


def owner_among(path: PurePath, labs: Sequence[str]) -> str:
    """The one of these laboratories that the path names, or "" if it names none or several."""
    for part in (path.stem, *reversed(path.parent.parts)):
        named = [lab for lab in labs if _stands_in(lab, _words(part))]
        # "NMI-VSL.pdf" names NMI too, but only as a part of the longer name.
        whole = [a for a in named if not any(a != b and _stands_in(a, _words(b)) for b in named)]
        if whole:
            return whole[0] if len(whole) == 1 else ""
    return ""


def owners_of(
    paths: Sequence[PurePath], rivals: Sequence[tuple[PurePath, PurePath]] = ()
) -> dict[PurePath, str]:
    """A name for the laboratory of each file. The paths start at the folder that holds them all.

    It is the name of the file's folder or else its own, without the words that tell nothing.
    `rivals` are pairs of files with different results for one measurand.
    """
    labels = {path: _label(path) for path in paths}
    shared = _words_of_the_comparison(labels, rivals)
    spellings: dict[str, str] = {}
    owners = {}
    for path, label in labels.items():
        name = _telling_part(label, shared) or _telling_part(label, set()) or label
        if name.casefold() in _NUMBERED:
            name = _telling_part(label, set(), keeps_numbers=True)
        owners[path] = spellings.setdefault(name.casefold(), name)
    return owners


def _words_of_the_comparison(
    labels: Mapping[PurePath, str], rivals: Sequence[tuple[PurePath, PurePath]]
) -> set[str]:
    """What most names have, or those of two laboratories, is the name of the comparison."""
    telling = {path: _telling_words(label) for path, label in labels.items()}
    distinct = set(telling.values())
    uses = Counter(word for words in distinct for word in words)
    shared = {word for word, count in uses.items() if count > max(len(distinct) / 2, 1)}
    for first, second in rivals:
        if telling[first] - telling[second] and telling[second] - telling[first]:
            shared |= telling[first] & telling[second]
    return shared


def _telling_words(label: str) -> frozenset[str]:
    return frozenset(w for w in _words(label) if w not in _OF_CONTENT and not _NO_NAME.fullmatch(w))


def _label(path: PurePath) -> str:
    folders = [name for name in path.parent.parts if not _OF_CONTENT.issuperset(_words(name))]
    return folders[0] if folders else path.stem


def _telling_part(label: str, shared: set[str], keeps_numbers: bool = False) -> str:
    """The first run of words that may be a name, as it is written: KIM-LIPI keeps its hyphen."""
    run: list[re.Match[str]] = []
    for match in _WORD.finditer(label):
        word = match[0].casefold()
        is_number = bool(_NO_NAME.fullmatch(word)) and not keeps_numbers
        if word not in _OF_CONTENT and word not in shared and not is_number:
            run.append(match)
        elif run:
            break
    return label[run[0].start() : run[-1].end()].replace("_", " ") if run else ""


def _words(text: str) -> list[str]:
    return _WORD.findall(text.casefold())


def _stands_in(name: str, words: list[str]) -> bool:
    return stands_among(_words(name), words)
