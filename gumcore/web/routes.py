"""What the page asks of the server. The two change together, so no other program should ask."""

import asyncio
import contextlib
import json
from collections.abc import AsyncIterator
from pathlib import Path
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Body, Depends, FastAPI, Request
from fastapi.responses import HTMLResponse, JSONResponse, Response, StreamingResponse
from fastapi.staticfiles import StaticFiles

from gumcore import files
from gumcore.auditing.results import Audit
from gumcore.capability.results import Capability
from gumcore.errors import InputError, Place, located
from gumcore.report.audit.separate import archive_of, report_for_author
from gumcore.report.charts.canvas import rendered
from gumcore.report.formats.html import style_sheet
from gumcore.report.kcdb import kcdb_file
from gumcore.report.typography import Typography
from gumcore.report.writing import check_path, report_content, report_of
from gumcore.web import file_routes, folder, logos, pages
from gumcore.web.edits import Draft, Edit, with_cells_as_list
from gumcore.web.runs import Runs, as_if_saved
from gumcore.web.tasks import TASKS
from gumcore.web.tasks.budget.extras import certificates
from gumcore.web.tasks.pilot.participants import audit_for
from gumcore.web.tasks.task import problem_of

TaskName = Literal["budget", "compare", "audit", "cmc"]
Text = Annotated[str, Body(embed=True)]

_ASSET_TYPES = {".css": "text/css; charset=utf-8", ".js": "text/javascript; charset=utf-8"}
_UNKNOWN_TYPE = "application/octet-stream"

_routes = APIRouter(prefix="/internal")
_runs = Runs()


def application() -> FastAPI:
    offline: dict[str, Any] = {"openapi_url": None, "telemetry": {"auto_configure": False}}
    app = FastAPI(dependencies=[Depends(_confinement)], **offline)
    app.get("/", response_class=HTMLResponse)(pages.page)
    app.include_router(_routes)
    app.include_router(file_routes.routes)
    app.mount("/static", _Assets(packages=[(__package__, "static")]))
    app.exception_handler(InputError)(_refused)
    app.exception_handler(folder.ChangedOnDiskError)(_changed)
    return app


class _Assets(StaticFiles):
    def file_response(self, full_path: Any, *more: Any, **named: Any) -> Response:
        """Set the type here. Windows has it from its registry, which may call any file plain text.

        A browser would then neither run a script nor apply a style sheet.
        """
        response = super().file_response(full_path, *more, **named)
        response.headers["Content-Type"] = _ASSET_TYPES.get(Path(full_path).suffix, _UNKNOWN_TYPE)
        return response


async def _confinement() -> AsyncIterator[None]:
    with files.confined_to(Path()):
        yield


def _refused(_: Request, error: InputError) -> Response:
    return JSONResponse(problem_of(error), 422)


def _changed(_: Request, error: folder.ChangedOnDiskError) -> Response:
    return JSONResponse({"message": "The file has changed on disk.", "digest": error.digest}, 409)


@_routes.get("/report.css")
def report_style() -> Response:
    return Response(style_sheet(), media_type="text/css")


@_routes.post("/files")
def list_files() -> dict[str, str]:
    return {"html": pages.start_page()}


@_routes.post("/example")
def copy_example(name: Text) -> dict[str, str]:
    path = folder.copy_example(name)
    return {"path": path.as_posix(), "task": folder.kind_of(path)}


@_routes.post("/upload")
async def upload(name: str, request: Request, into: str = "") -> dict[str, str]:
    """Keep a dropped file, whose size the guard has checked."""
    path = await asyncio.to_thread(folder.store, name, await request.body(), into=into)
    return {"path": path.as_posix(), "task": folder.kind_of(path)}


@_routes.post("/logo")
async def upload_logo(name: str, request: Request) -> dict[str, str]:
    path = await asyncio.to_thread(logos.store, name, await request.body())
    return {"path": path.as_posix()}


@_routes.post("/open")
def open_file(path: Text) -> dict[str, str]:
    text, digest = folder.opened(folder.checked_path(path))
    return {"path": path, "text": text, "digest": digest}


@_routes.post("/digests")
def digests(paths: Annotated[list[str], Body(embed=True)]) -> dict[str, str]:
    """The digest that each file now has on disk, or "" if it cannot be read."""
    current = dict.fromkeys(paths, "")
    for path in paths:
        with contextlib.suppress(InputError):
            current[path] = folder.digest_of(Path(path))
    return current


@_routes.post("/save")
def save(path: Text, text: Text, digest: Text) -> dict[str, str]:
    return {"digest": folder.save(folder.checked_path(path), text, digest)}


@_routes.post("/compare/findings")
def findings(draft: Draft, lab: Text) -> Response:
    """The audit of one participant's budgets, in Word."""
    with as_if_saved(draft):
        return Response(report_for_author(audit_for(draft, lab), ".docx"))


@_routes.post("/{name}/new")
def new_file(
    name: TaskName,
    table: Text,
    taken: Annotated[list[str], Body()],
    audit: Annotated[Draft | None, Body()] = None,
) -> dict[str, str]:
    """The name and text of a file that is not yet saved. `taken` names other such files."""
    source = folder.checked_path(table) if table else None
    stem = source or Path("budget" if name == "budget" else "comparison")
    path = folder.free_name(stem.with_suffix(".yaml"), taken)
    return {
        "path": path.as_posix(),
        "text": TASKS[name].new_text(source, audit or Draft()),
        "digest": "",
    }


@_routes.post("/{name}/form")
def form(name: TaskName, draft: Draft, edit: Annotated[Edit | None, Body()] = None) -> Any:
    """The text after the edit, if there is one, and the form that shows that text."""
    refusal = None
    if edit:
        try:
            text = TASKS[name].edited(draft, with_cells_as_list(edit))
            draft = draft.model_copy(update={"text": text})
        except InputError as error:
            refusal = problem_of(error)["message"]
    with as_if_saved(draft):
        html = pages.form(name, draft)
    notes = edit.notes if edit and not refusal else []
    told = {"refusal": refusal, "notes": notes, "instead": edit.instead if edit and notes else ""}
    return {"text": draft.text, "html": html, **told}


@_routes.post("/{name}/run")
def run(name: TaskName, draft: Draft) -> Response:
    return StreamingResponse(_runs.news(TASKS[name], draft), media_type="application/x-ndjson")


@_routes.get("/runs/{key}/pictures/{index}")
def picture(key: str, index: int) -> Response:
    svg = rendered(_runs[key].pictures[index:][:1], "svg", Typography())
    return Response(svg, media_type="image/svg+xml")


@_routes.post("/runs/{key}/report")
def report(key: str, suffix: Text, is_saved: Annotated[bool, Body()]) -> Response:
    """A report of the very result that the page shows."""
    finished = _runs[key]
    result, command = finished.result, finished.command
    if not is_saved:
        command += "  # once it is saved"
    if isinstance(result, Capability) and suffix.startswith(".kcdb"):
        return Response(kcdb_file(result, Path(f"entry{suffix}")))
    if isinstance(result, Audit) and suffix.endswith(".zip"):
        return Response(archive_of(result, suffix.removesuffix(".zip")))
    if suffix.startswith(certificates.SUFFIX):
        with files.confined_to(Path()):  # a logo is read only now
            return Response(certificates.content(result, suffix.removeprefix(certificates.SUFFIX)))
    if suffix == ".json":
        return Response(json.dumps(result.to_dict(), indent=2, allow_nan=False))
    path = Path(f"report{suffix}")
    check_path(path)
    with located(Place(str(path))), files.confined_to(Path()):  # a logo is read only now
        document, suffix = report_of(result), path.suffix.lower()
        return Response(report_content(document, result, suffix, result._identity, command))
