"""The budget files that ship with gumcore."""

from dataclasses import dataclass
from pathlib import Path

from gumcore import files
from gumcore.budget.library import declare
from gumcore.errors import InputError, Place, listed, quoted, suggestion

# A wheel carries budgets/ inside the package. A checkout has it beside the package.
_PACKAGED = Path(__file__).with_name("_budgets")
FOLDER = _PACKAGED if _PACKAGED.is_dir() else Path(__file__).parents[1] / "budgets"


@dataclass(frozen=True)
class Example:
    path: Path

    @property
    def name(self) -> str:
        return self.path.stem

    @property
    def title(self) -> str:
        return declare(files.read_text(self.path), self.path.name)[0].title or ""

    def copy_to(self, destination: str) -> Path:
        """Into a folder, or to a file if the name has a suffix. Nothing is ever overwritten."""
        target = Path(destination)
        if target.is_dir() or not target.suffix:
            target /= self.path.name
        content = self.path.read_bytes()
        try:
            target.parent.mkdir(parents=True, exist_ok=True)
            with target.open("xb") as file:
                file.write(content)
        except FileExistsError:
            fix = "Give another name for the copy."
            raise InputError("the file exists already.", fix, Place(str(target))) from None
        except OSError as error:
            cause = f"the file cannot be written ({error.strerror})."
            raise InputError(cause, "Check its folder.", Place(str(target))) from None
        return target


def all_examples() -> list[Example]:
    return [Example(path) for path in sorted(FOLDER.rglob("*.yaml"))]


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
