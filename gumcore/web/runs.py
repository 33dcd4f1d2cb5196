"""Runs a task beside the server, and keeps its result for the pictures and reports to come."""

import asyncio
import json
import logging
import secrets
import threading
from collections import OrderedDict
from collections.abc import AsyncIterator, Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

from gumcore import files
from gumcore.documented import Documented
from gumcore.errors import InputError
from gumcore.progress import Progress
from gumcore.report.document import Block, Paragraph, Picture, in_full
from gumcore.report.formats.html import html_article
from gumcore.report.writing import report_of
from gumcore.shell import command_line
from gumcore.web import folder
from gumcore.web.edits import Draft
from gumcore.web.tasks.task import Task, UnfinishedError, problem_of

_KEPT = 24  # results
_SECONDS_BETWEEN_NEWS = 0.2


class _CancelledError(Exception):
    pass


@dataclass(frozen=True)
class Finished:
    """The result of a run, with the command that gives the same and the pictures that it shows."""

    result: Documented
    command: str
    pictures: list[Picture]


@contextmanager
def as_if_saved(draft: Draft) -> Iterator[None]:
    """Within this context, the library reads the very bytes that saving the draft would write."""
    drafts = {}
    if draft.path:
        path = folder.checked_path(draft.path)
        drafts[path] = folder.content_for(path, draft.text)
    with files.confined_to(Path(), drafts):
        yield


class Runs:
    """Starts runs, and keeps the latest results by their keys."""

    def __init__(self) -> None:
        self._finished: OrderedDict[str, Finished] = OrderedDict()

    def __getitem__(self, key: str) -> Finished:
        if key not in self._finished:
            raise InputError("this result is no longer kept.", "Reload the page.")
        self._finished.move_to_end(key)  # the one in use is the last to go
        return self._finished[key]

    async def news(self, task: Task, draft: Draft) -> AsyncIterator[str]:
        """Lines of JSON: the progress, and at last the outcome. To stop listening cancels."""
        cancelled, done_and_expected = threading.Event(), [0, 0]

        def progress(done: int, expected: int) -> None:
            if cancelled.is_set():
                raise _CancelledError
            done_and_expected[:] = done, expected

        work = asyncio.ensure_future(asyncio.to_thread(_outcome, task, draft, progress))
        try:
            while True:
                ended, _ = await asyncio.wait([work], timeout=_SECONDS_BETWEEN_NEWS)
                if ended:
                    break
                yield json.dumps({"progress": done_and_expected}) + "\n"
        finally:
            cancelled.set()
        outcome, finished = work.result()
        if finished:
            self._finished[outcome["run"]] = finished
            if len(self._finished) > _KEPT:
                self._finished.popitem(last=False)
        yield json.dumps(outcome) + "\n"


def _outcome(
    task: Task, draft: Draft, progress: Progress
) -> tuple[dict[str, Any], Finished | None]:
    """What the page is told of a run, with the other files that it read, to watch for changes."""
    with files.recording() as read:
        outcome, finished = _attempted(task, draft, progress)
    digests = {folder.name_of(file.path): file.digest for file in read}
    digests.pop(folder.name_of(Path(draft.path)), None)
    return outcome | {"files": digests}, finished


def _attempted(
    task: Task, draft: Draft, progress: Progress
) -> tuple[dict[str, Any], Finished | None]:
    """Run the task. Whatever goes wrong becomes advice or a problem for the page to show."""
    try:
        progress(0, 0)  # it may have been cancelled while it waited for a thread
        with as_if_saved(draft):
            try:
                result = task.run(draft, progress)
            except InputError as error:
                return task.diagnosis(draft, error), None
            except UnfinishedError as unfinished:
                return task.while_unfinished(draft, unfinished), None
            command = command_line(["gumcore", *task.command(draft)])
            in_form = task.figures_in_form(draft, result)
            downloads = task.downloads(draft, result)
        outcome, finished = _shown(task, Finished(result, command, []))
        offers = asdict(downloads) | {"has_plots": _has_plots(task, finished)}
        return outcome | in_form | {"downloads": offers}, finished
    except _CancelledError:
        return {}, None
    except InputError as error:
        return {"problem": problem_of(error, task, draft.path)}, None
    except Exception as error:  # the page must not go on showing the last result as current
        logging.exception("A run failed.")
        message = f"gumcore has a fault ({error!r}). Its terminal has the details for a report."
        return {"problem": {"message": message}}, None


def _shown(task: Task, finished: Finished) -> tuple[dict[str, Any], Finished]:
    """The result as HTML. Its pictures are drawn only when the page asks for them."""
    key = secrets.token_hex(8)

    def source_of(picture: Picture) -> str:
        finished.pictures.append(picture)
        return f"internal/runs/{key}/pictures/{len(finished.pictures) - 1}"

    document = [_adapted(block, task) for block in in_full(task.on_screen(finished.result))]
    outcome = {
        "run": key,
        "html": html_article(document, source_of, task.table_width),
        "command": finished.command,
    }
    return outcome, finished


def _has_plots(task: Task, finished: Finished) -> bool:
    """A report may have a plot where the screen has none. It is made only to tell that."""
    if not task.offers_plots:
        return False
    return bool(finished.pictures) or any(
        isinstance(block, Picture) for block in in_full(report_of(finished.result))
    )


def _adapted(block: Block, task: Task) -> Block:
    if isinstance(block, Paragraph):
        return replace(block, text=task.worded(block.text))
    if isinstance(block, Picture):
        return replace(block, width=task.picture_width)
    return block
