"""Keeps one customer's name, item and number from the certificate of the next.

The fields of a job are saved in the budget, which may serve many. So a certificate is offered only
once the person has confirmed those fields for the measurements at hand. The browser remembers
what was confirmed in an option, by which the form also tells what is left of the last job.
"""

import contextlib
import hashlib
import json
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from gumcore import identity
from gumcore.errors import InputError
from gumcore.report.certificate.particulars import MARKS_OF_JOB, OF_JOB
from gumcore.web import folder
from gumcore.web.edits import Draft, Edit, as_typed
from gumcore.web.splicing import with_value, without
from gumcore.web.trees import mapping_at, tree_of, value_at

_MEASUREMENTS = "measurements"  # beside the fields, in what is remembered


@dataclass(frozen=True)
class Job:
    fields: dict[str, str]
    table: str  # of the set, if it is one
    measurements: str  # their digest
    last: dict[str, Any]  # what was last confirmed

    @property
    def state(self) -> dict[str, str]:
        return self.fields | {_MEASUREMENTS: self.measurements}

    @property
    def confirmation(self) -> str:
        """The value of the option "job" that confirms it."""
        return json.dumps(self.state)

    @property
    def is_confirmed(self) -> bool:
        return self.state == self.last

    @property
    def left_over(self) -> list[str]:
        """The fields that are as in the last job, though the measurements or the item are not."""
        unchanged = [name for name, text in self.state.items() if text == self.last.get(name)]
        if {*MARKS_OF_JOB, _MEASUREMENTS} <= set(unchanged):
            return []
        return [name for name in unchanged if self.fields.get(name)]


def job_of(draft: Draft) -> Job:
    tree = tree_of(draft.text)
    fields = {name: as_typed(value_at(tree, _keys_of(name))) for name in OF_JOB}
    table = (draft.option("each") or "") if draft.option("for") == "each" else ""
    return Job(fields, table, _digest_of_measurements(draft, table), _last_confirmed(draft))


def with_new_job(draft: Draft, _: Edit) -> str:
    """The text without the fields of its job. Those of the laboratory and the method stay."""
    text = draft.text
    for name in OF_JOB:
        text = without(text, _keys_of(name))
    if not mapping_at(tree_of(text), ("certificate",)):
        text = with_value(text, ("certificate",), {})  # so that its form stays
    return text


def _keys_of(name: str) -> tuple[str, str]:
    return ("report" if name in identity.FIELDS else "certificate", name)


def _last_confirmed(draft: Draft) -> dict[str, Any]:
    with contextlib.suppress(ValueError):
        return mapping_at(json.loads(draft.option("job") or "{}"), ())
    return {}


def _digest_of_measurements(draft: Draft, table: str) -> str:
    """They may stand in the budget, in files that it names, or in the table of a set."""
    tree = tree_of(draft.text)
    quantities = [value_at(tree, (key,)) for key in ("inputs", "parameters", "solve")]
    paths = [Path(draft.path).parent / name for name in _files_named_in(quantities)]
    if table:
        paths.append(Path(table))
    digests = []
    for path in paths:
        with contextlib.suppress(InputError):  # which the run reports
            digests.append(folder.digest_of(path))
    return hashlib.sha256(repr([quantities, digests]).encode()).hexdigest()


def _files_named_in(value: Any) -> Iterator[str]:
    if isinstance(value, dict):
        yield from (value[key] for key in ("file", "budget") if isinstance(value.get(key), str))
        value = list(value.values())
    if isinstance(value, list):
        for item in value:
            yield from _files_named_in(item)
