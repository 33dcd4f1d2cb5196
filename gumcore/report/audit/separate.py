"""Writes the page of each participant to a file of its own."""

import io
import re
import zipfile
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from gumcore import files
from gumcore.auditing.results import Audit, AuditedBudget
from gumcore.errors import Place, located
from gumcore.identity import Identity
from gumcore.report.audit.documents import page_for_author
from gumcore.report.audit.overview import distinct_names
from gumcore.report.writing import check_path, report_content, report_of

_LONGEST_NAME = 50  # characters, which keeps a name within 255 bytes


def _reports(audit: Audit, path: Path, identity: Identity) -> Iterator[tuple[Path, bytes]]:
    """For audit.pdf, the path and the content of audit-PTB.pdf and so on."""
    parts = audit.split()
    names = _names_for_files([part.budgets[0] for part in parts])
    for name, part in zip(names, parts, strict=True):
        target = path.with_name(f"{path.stem}-{name}{path.suffix}")
        page, recorded = page_for_author(part), _without_folders(part)
        with located(Place(str(target))):
            # The command is not recorded, since it names the files of the others.
            content = report_content(page, recorded, path.suffix.lower(), identity, command="")
        yield target, content


def _without_folders(audit: Audit) -> Audit:
    """Where the pilot keeps the files is no concern of a participant."""
    return replace(audit, _files=tuple(replace(f, name=f.path.name) for f in audit._files))


def write_separately(audit: Audit, path: Path, identity: Identity) -> Iterator[Path]:
    """Gives each path once its file is written."""
    inputs = [file.path for file in audit._files]
    if identity.logo:
        inputs.append(Path(identity.logo))
    for target, content in _reports(audit, path, identity):
        with located(Place(str(target))):
            files.write_whole(target, content, inputs)
        yield target


def archive_of(audit: Audit, suffix: str) -> bytes:
    """The same files in a ZIP archive, for a browser to download."""
    path = Path(f"audit{suffix}")
    check_path(path)
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for target, page in _reports(audit, path, Identity()):
            archive.writestr(target.name, page)
    return content.getvalue()


def report_for_author(audit: Audit, suffix: str) -> bytes:
    """One file on the budgets of one participant. It names no other file than theirs."""
    document = page_for_author(audit) if len(audit.budgets) == 1 else report_of(audit)
    return report_content(document, _without_folders(audit), suffix, Identity(), command="")


def _names_for_files(budgets: Sequence[AuditedBudget]) -> list[str]:
    """Names that every system allows, and that differ even where case does not count."""
    names: dict[str, str] = {}
    for name in distinct_names(budgets):
        stem = re.sub(r"\W+", "-", name)[:_LONGEST_NAME].strip("-") or "budget"
        unused, number = stem, 1
        while unused.casefold() in names:
            number += 1
            unused = f"{stem}-{number}"
        names[unused.casefold()] = unused
    return list(names.values())
