"""Follows a page of the manual as its reader would, in a folder that holds only `budgets/`.

The fenced blocks are taken in order:

- `yaml NAME.yaml`, or any other language followed by a name, is saved under that name.
- `console` has commands after "$ ", each with its output. `$ echo $?` shows the exit status,
  which must otherwise be 0.
- `pycon` is a Python session.

In an output, "..." stands for what is left out, and any white space matches any other.
"""

import doctest
import re
import shlex
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

from tests.helpers import ROOT, call_command

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
_LOOSELY = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
_LEFT_OUT = re.compile(r"\.\.\.(?!\.)")  # the last three dots, after a full stop
_FENCED = re.compile(r"^```(\w*) ?(\S*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)


@dataclass(frozen=True)
class Block:
    language: str
    file_name: str
    text: str


def blocks_of(page):
    return [Block(*parts) for parts in _FENCED.findall(page.read_text("utf-8"))]


def follow(page, folder):
    """Raises AssertionError where the page shows something other than what happens."""
    variables = {}
    for block in blocks_of(page):
        if block.file_name:
            path = folder / block.file_name
            path.parent.mkdir(exist_ok=True)
            path.write_text(block.text, encoding="utf-8")
        elif block.language == "console":
            _run_commands(block.text, folder)
        elif block.language == "pycon":
            _run_python(block.text, variables, page)


def _run_commands(text, folder):
    steps = [step.partition("\n") for step in re.split(r"^\$ ", text, flags=re.MULTILINE)[1:]]
    status = 0
    for command, _, shown in steps:
        if command == "echo $?":
            printed, status = f"{status}\n", 0
        else:
            assert status == 0, f"the command before `{command}` ended with status {status}"
            printed, status = _run(command, folder)
        assert _agrees(shown, printed), f"`{command}` prints\n{printed}\nbut the page has\n{shown}"
    assert status == 0, f"`{command}` ended with status {status}"


def _run(command, folder):
    program, *arguments = shlex.split(command)
    if program == "cat":
        return Path(folder, *arguments).read_text("utf-8-sig"), 0
    assert program == "gumcore", f"`{command}` cannot be run"
    run = call_command(*arguments, cwd=folder)
    for option, name in pairwise(arguments):
        if option in ("-o", "--kcdb") and run.returncode < 2:
            assert (folder / name).stat().st_size > 100
    notes = re.sub(r"Compiling the Monte Carlo kernel.*\n", "", run.stderr)
    return notes + run.stdout, run.returncode


def _agrees(shown, printed):
    parts = [re.escape(" ".join(part.split())) for part in _LEFT_OUT.split(shown)]
    return re.fullmatch(".*?".join(parts), " ".join(printed.split())) is not None


def _run_python(text, variables, page):
    session = doctest.DocTestParser().get_doctest(text, variables, page.name, str(page), 0)
    complaints = []
    runner = doctest.DocTestRunner(optionflags=_LOOSELY, verbose=False)
    runner.run(session, out=complaints.append, clear_globs=False)
    assert not complaints, "".join(complaints)
    variables.update(session.globs)
