"""The budgets and comparisons that ship with gumcore."""

import contextlib
import functools
import re
from dataclasses import dataclass
from pathlib import Path

from gumcore import files
from gumcore.budget.tree import read_tree
from gumcore.errors import InputError, listed, quoted, suggestion

# A wheel carries budgets/ inside the package. A checkout has it beside the package.
_PACKAGED = Path(__file__).with_name("_budgets")
FOLDER = _PACKAGED if _PACKAGED.is_dir() else Path(__file__).parents[1] / "budgets"
_NEEDED_FILE = re.compile(r": ([\w./-]+\.(?:csv|yaml))\b")


@dataclass(frozen=True)
class Example:
    path: Path

    @property
    def name(self) -> str:
        return self.path.stem

    @functools.cached_property
    def title(self) -> str:
        return str(read_tree(self.path.read_text("utf-8"), self.path.name)[0]["title"])

    @property
    def group(self) -> str:
        return "own" if self.path.parent == FOLDER else self.path.parent.name

    @property
    def command(self) -> str:
        return "compare" if self.group == "comparisons" else "eval"

    def copy_to(self, destination: str) -> Path:
        """Into a folder, or to a file if the name has a suffix, with the files that it needs."""
        target = Path(destination)
        if target.is_dir() or not target.suffix:
            target /= self.path.name
        text = self.path.read_text("utf-8")
        needed = (self.path.parent / name for name in _NEEDED_FILE.findall(text))
        copies = {target.with_name(path.name): path.read_bytes() for path in needed}
        copies = {p: own for p, own in copies.items() if not p.is_file() or p.read_bytes() != own}
        copies[target] = text.replace(": ../", ": ").encode()
        for path in filter(Path.exists, copies):  # before any is written
            raise files.exists_already(path)
        with contextlib.suppress(OSError):  # the writing then says what is wrong
            target.parent.mkdir(parents=True, exist_ok=True)
        for path, content in copies.items():
            files.write_new(path, content)
        return target


@functools.cache
def all_examples() -> tuple[Example, ...]:
    return tuple(Example(path) for path in sorted(FOLDER.rglob("*.yaml")))


def find_example(name: str) -> Example:
    by_name = {example.name: example for example in all_examples()}
    stem = Path(name).name.removesuffix(".yaml")
    if stem not in by_name:
        longer = [known for known in by_name if stem in known]
        near = f"Did you mean {listed(longer, 'or')}? " if longer else suggestion(stem, by_name)
        raise InputError(
            f"there is no example {quoted(name)}.",
            near + '"gumcore examples" lists them.',
        )
    return by_name[stem]
