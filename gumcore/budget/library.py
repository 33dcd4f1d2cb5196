"""The budget files on which one budget draws. Each is built once, so its inputs stay themselves."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from gumcore import files, limits
from gumcore.budget import schema
from gumcore.budget.amounts import Amounts, is_formula
from gumcore.budget.budget import Budget, Declaration, Output
from gumcore.budget.checking import checked
from gumcore.budget.columns import with_columns
from gumcore.budget.parameters import Texts, differing, parameter_values, read_parameters
from gumcore.budget.schema.reporting import stated_identity
from gumcore.budget.tree import Spot, read_tree, relative_path
from gumcore.errors import InputError, Place, listed, located, printable, quoted, suggestion
from gumcore.identity import Identity
from gumcore.model.memo import Allowance, Memo
from gumcore.model.temperatures import Survey


@dataclass(frozen=True)
class Origin:
    """What a `from` refers to."""

    budget: Budget
    outputs: tuple[Output, ...]
    is_array: bool
    set: frozenset[str] = frozenset()  # the parameters that this route sets


def declare(text: str, file: str) -> tuple[schema.BudgetFile, Spot]:
    """The content of a budget file, checked against its schema, and the root of its tree."""
    with located(Place(file)):
        files.check_size(len(text))
    tree, root = read_tree(files.tidy(text), file)
    return content_of(tree, root), root


def content_of(tree: object, root: Spot) -> schema.BudgetFile:
    """The tree, checked against the schema, with the lists that it takes from tables."""
    return with_columns(checked(tree, root, schema.BudgetFile), root)


class Library:
    def __init__(self, top: Declaration, build: Callable[[Declaration, "Library"], Budget]) -> None:
        self.allowance = Allowance()
        self._top = top
        self._build = build
        self._built: dict[Path, Budget] = {}
        self._chain = [top.root.file]  # the files that are being built

    def origin(self, keys: schema.From, spot: Spot, amounts: Amounts) -> Origin:
        with located(spot.place, '"from"'):
            settings = {name: _setting(text, amounts) for name, text in (keys.set or {}).items()}
            budget = self._budget(relative_path(keys.budget, spot), settings)
            return replace(choose_outputs(budget, keys.output), set=frozenset(settings))

    def _budget(self, path: Path, settings: Texts) -> Budget:
        if any(_same_file(path, Path(file)) for file in self._chain):
            circle = printable(" needs ".join([*self._chain, str(path)]))
            raise InputError(f"the budgets are circular: {circle}.", "Break the circle.")
        for known, budget in self._built.items():
            if _same_file(path, known):
                if not self._has_settings(budget, settings):
                    raise InputError(
                        f"{quoted(str(path))} is used elsewhere with other settings, and its "
                        "inputs cannot be the same quantities in both.",
                        'Give both routes the same "set", or give the file an output for each. '
                        "Copy it only if the two are independent.",
                    )
                return budget
        if len(self._built) + len(self._chain) > limits.BUDGET_FILES:
            raise InputError(
                f"the budget draws on more than the limit of {limits.BUDGET_FILES} files.",
                "State some of their results by value, u and dof.",
            )
        self._chain.append(str(path))
        declaration = Declaration(*self._declared(path), settings, (), self._top.files)
        try:
            self._built[path] = self._build(declaration, self)
        finally:
            self._chain.pop()
        return self._built[path]

    def _has_settings(self, budget: Budget, settings: Texts) -> bool:
        """Whether these settings give the parameters the values that the budget was built with."""
        declaration = budget.declaration
        if declaration.overrides == settings:
            return True
        stated = declaration.content.parameters or {}
        memo = Memo(Survey(budget.temperature_reading), self.allowance)
        amounts = read_parameters(stated, settings, declaration.root / "parameters", memo, [])
        return not differing(parameter_values(stated, amounts), budget.parameter_values)

    def _declared(self, path: Path) -> tuple[schema.BudgetFile, Spot]:
        if path not in self._top.files:
            try:
                text = files.read_text(path)
            except InputError as error:  # the line that names the file is the place to mend
                raise InputError(f"{quoted(str(path))}: {error.cause}", error.fix) from None
            self._top.files[path] = declare(text, str(path))
        return self._top.files[path]


def _same_file(first: Path, second: Path) -> bool:
    try:
        return first.samefile(second)
    except (OSError, ValueError):
        return False


def _setting(text: str | list[str], amounts: Amounts) -> str | list[str]:
    """A formula is worked out here, where its names have their meaning."""
    if isinstance(text, list):
        return [_worked_out(item, amounts) for item in text]
    if size := amounts.size(text):
        return [_worked_out(text, replace(amounts, index=index)) for index in range(size)]
    return _worked_out(text, amounts)


def _worked_out(text: str, amounts: Amounts) -> str:
    if not is_formula(text):
        return text
    quantity = amounts.quantity(text)
    return f"{float(quantity.number):.15g} {quantity.unit.symbol}".strip()


def choose_outputs(budget: Budget, name: str | None) -> Origin:
    """The output of this name, or the elements of an array. The only one needs no name."""
    names = list(dict.fromkeys(output.array or output.name for output in budget.outputs))
    if name is None and len(names) == 1:
        name = names[0]
    chosen = tuple(output for output in budget.outputs if name in (output.name, output.array))
    if not name or not chosen:
        file = quoted(budget.declaration.root.file)
        raise InputError(
            f"{file} has no output {quoted(name)}." if name else f"{file} has several outputs.",
            suggestion(name or "", names) + f'Give "output" as {listed(names, "or")}.',
        )
    return Origin(budget, chosen, is_array=chosen[0].array == name)


def one_output(budget: Budget, name: str | None) -> Output:
    """The output of this name, which must not be a whole array."""
    outputs = choose_outputs(budget, name).outputs
    if outputs[1:]:
        raise InputError(
            f"{quoted(outputs[0].array)} is an array.", 'Name one element as "output".'
        )
    return outputs[0]


def identity_of(declaration: Declaration) -> Identity:
    """What heads the budget's reports. The notices of the budgets that it draws on come too."""
    identity = stated_identity(declaration.content.report, declaration.root.file)
    notices = [
        f"{path.name}: {content.report.notice}"
        for path, (content, _) in declaration.files.items()
        if content.report.notice
    ]
    return replace(identity, notice=" ".join(filter(None, [identity.notice, *notices])))
