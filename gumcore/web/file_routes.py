"""What the page asks in order to start, rename, delete and restore files."""

from typing import Annotated

from fastapi import APIRouter, Body

from gumcore.web import folder, renaming, starting, trash

Text = Annotated[str, Body(embed=True)]
Names = Annotated[list[str], Body()]

routes = APIRouter(prefix="/internal")


@routes.post("/template")
def from_template(name: Text, taken: Names) -> list[starting.NewFile]:
    return [starting.from_template(name, taken)]


@routes.post("/import")
def from_other_tool(path: Text, taken: Names) -> list[starting.NewFile]:
    return starting.from_other_tool(folder.checked_path(path), taken)


@routes.post("/folder")
def new_folder(name: Text) -> dict[str, str]:
    return {"path": folder.new_folder(name).as_posix()}


@routes.post("/named-by")
def files_that_name(path: Text, unsaved: Annotated[dict[str, str], Body()]) -> list[str]:
    return renaming.files_that_name(folder.checked_path(path), unsaved)


@routes.post("/rename")
def rename(path: Text, new: Text) -> dict[str, str]:
    renaming.rename(folder.checked_path(path), folder.checked_path(new))
    return {"path": new}


@routes.post("/delete")
def delete(path: Text, unsaved: Annotated[str | None, Body()] = None) -> dict[str, str]:
    return {"name": trash.delete(folder.checked_path(path), unsaved)}


@routes.post("/restore")
def restore(name: Text) -> list[str]:
    return [path.as_posix() for path in trash.restore(name)]
