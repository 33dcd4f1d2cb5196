"""The part of each column: it gives a figure of the budget, or it is a label."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from gumcore.budget.sets.choices import Choices, Stacks, chosen_columns, doubts_about_choice
from gumcore.budget.sets.headings import Named, Names
from gumcore.budget.sets.targets import Target
from gumcore.errors import listed, quoted
from gumcore.model.units import NO_UNIT, Unit
from gumcore.tables.cells import Cell, column_letters
from gumcore.tables.headings import UNIT_HEADING, case_warning, parse_heading, unit_in
from gumcore.tables.shapes import is_figure


@dataclass(frozen=True)
class Column:
    heading: Cell
    unit: Unit = NO_UNIT  # as the headings state it
    number: int | None = None  # the 2 of d2
    in_other_case: str = ""  # the name, if the heading has it only in another case


@dataclass
class Columns:
    figures: dict[Target, list[Column]] = field(default_factory=dict)
    labels: dict[str, int] = field(default_factory=dict)  # the column of each
    with_units: list[int] = field(default_factory=list)  # the columns that are headed "Unit"
    of_units: dict[Target, int] = field(default_factory=dict)  # which of them follows a target
    chosen: set[int] = field(default_factory=set)  # the columns whose part the user has given
    warnings: list[str] = field(default_factory=list)


def read_columns(headings: Stacks, bodies: Stacks, names: Names, choices: Choices) -> Columns:
    """Both mappings have the filled cells of each column, from the top down."""
    stacks = {number: headings.get(number, ()) for number in sorted({*headings, *bodies})}
    chosen = chosen_columns(choices, stacks, names)
    named = _named_columns(stacks, bodies, names, chosen)
    columns = Columns(chosen=set(chosen))
    for number, stack in stacks.items():
        body = bodies.get(number, ())
        if number in named:
            target, unit, index, in_other_case = named[number]
            column = Column((*stack, *body)[0], unit, index, in_other_case)
            columns.figures.setdefault(target, []).append(column)
            if number in chosen:
                columns.warnings += doubts_about_choice(named[number], stack)
        else:
            _add_label(columns, number, stack, body, names)
    for of_target in columns.figures.values():
        columns.warnings += _doubts_about_case(of_target)
    columns.figures = {target: _checked(target, of) for target, of in columns.figures.items()}
    _add_columns_of_units(columns)
    columns.warnings += _doubts_about_readings(columns, bodies, names)
    return columns


def parts_of_columns(
    stacks: Stacks, bodies: Stacks, names: Names, choices: Choices
) -> dict[int, Named]:
    """What the columns would give, even where `read_columns` refuses them. The rest are labels."""
    return _named_columns(stacks, bodies, names, chosen_columns(choices, stacks, names))


def _named_columns(
    stacks: Stacks, bodies: Stacks, names: Names, chosen: Mapping[int, Named | None]
) -> dict[int, Named]:
    """What each column gives: as chosen, by its own heading, or by one that is merged over it."""
    named: dict[int, Named] = {}
    merged: Named | None = None  # the heading to the left, if it may be merged over this column
    merged_row = 0
    for number, stack in stacks.items():
        if number in chosen:
            heading = chosen[number]
        else:
            heading = _heading_of(stack, bodies.get(number, ()), names)
        if heading:
            is_same = merged is not None and merged.target == heading.target
            if not (number in chosen and is_same and _is_under_merged(stack, merged_row)):
                merged = heading if stack and _may_be_merged(heading, named.values()) else None
                merged_row = stack[0].row if stack else 0
            named[number] = heading
        elif number in chosen:
            merged = None
        elif merged and number - 1 in named and _is_under_merged(stack, merged_row):
            named[number] = merged._replace(unit=_unit_among(stack) or merged.unit)
    return named


def _heading_of(stack: Sequence[Cell], body: Sequence[Cell], names: Names) -> Named | None:
    """A column of words whose heading is a name only in another case is a label."""
    named = named_in(stack, names)
    is_label = named and named.in_other_case and not any(map(is_figure, body))
    return None if is_label else named


def _may_be_merged(heading: Named, before: Iterable[Named]) -> bool:
    is_first = heading.number is None and all(other.target != heading.target for other in before)
    return is_first and heading.target.takes_several


def _labels_by_default(columns: Columns) -> dict[str, int]:
    return {label: n for label, n in columns.labels.items() if n not in columns.chosen}


def _add_columns_of_units(columns: Columns) -> None:
    labels = _labels_by_default(columns).items()
    columns.with_units = [
        n for label, n in labels if UNIT_HEADING.fullmatch(label.partition(" (")[0])
    ]
    for target, of_target in columns.figures.items():
        following = max(column.heading.column for column in of_target) + 1
        if following in columns.with_units and not of_target[0].unit.symbol:
            columns.of_units[target] = following


def _doubts_about_case(columns: Sequence[Column]) -> Iterator[str]:
    """Beside a column "d", one that is headed "D" is more likely another quantity."""
    others = [column for column in columns if column.in_other_case]
    if not others:
        return
    heading, name = others[0].heading, others[0].in_other_case
    if len(others) < len(columns):
        raise heading.error(
            f"the heading {quoted(heading.text)} is close to {quoted(name)}, which another has.",
            "Write both alike. If the column is a label, give it another heading.",
        )
    yield case_warning(heading.text, name)


def named_in(stack: Sequence[Cell], names: Names) -> Named | None:
    """What the headings of one column name. A unit may stand in a cell below the name."""
    by_row = [names.named_by(cell.text) for cell in stack]
    if stack and not any(by_row):
        by_row = [names.named_in_other_case(stack[0].text)]
    for index, named in enumerate(by_row):
        if named:
            unit = _unit_among(stack[index + 1 :])
            if unit and named.unit.symbol and unit != named.unit:
                raise stack[index].error("the column has two different units.", "Keep one.")
            return named._replace(unit=unit or named.unit)
    return None


def _is_under_merged(stack: Sequence[Cell], merged_row: int) -> bool:
    """Whether the column has no heading but a unit or a number in a lower row."""
    return all(cell.row > merged_row and _is_subheading(cell) for cell in stack)


def _is_subheading(cell: Cell) -> bool:
    return cell.text.isdigit() or unit_in(cell.text) is not None


def _unit_among(cells: Sequence[Cell]) -> Unit | None:
    units = (unit_in(cell.text) for cell in cells)
    return next((unit for unit in units if unit and unit.symbol), None)


def _add_label(
    columns: Columns, number: int, stack: Sequence[Cell], body: Sequence[Cell], names: Names
) -> None:
    where = f"column {column_letters(number)}"
    label = " ".join(dict.fromkeys(cell.text for cell in stack))
    if number not in columns.chosen:
        columns.warnings += _doubts_about_column(where, stack, body, names)
    if label in columns.labels:
        label = f"{label} ({where})"
    columns.labels[label or where] = number


def _doubts_about_column(
    where: str, stack: Sequence[Cell], body: Sequence[Cell], names: Names
) -> Iterator[str]:
    has_figures = any(map(is_figure, body))
    if not stack and has_figures:
        yield f"The figures in {where} have no heading, and are only labels."
    for cell in stack:
        if not _is_subheading(cell) or cell is stack[0]:
            yield from _doubts_about_label(cell, names, has_figures or not body)


def _doubts_about_label(heading: Cell, names: Names, may_have_figures: bool) -> Iterator[str]:
    """A misspelt heading would leave the file's own figure in every row."""
    near = names.resembling(heading.text)
    if near is None:
        if may_have_figures and parse_heading(heading.text).label in ("u", "U"):
            yield (
                f"The column {quoted(heading.text)} is only a label. If it is the uncertainty of "
                'an input x, head it "u(x)" or "U(x)", or say so with --column NAME=HEADING.'
            )
        return
    if near.is_close and may_have_figures:
        raise heading.error(
            f"the heading {quoted(heading.text)} is close to {quoted(near.name)}, "
            "but does not name it.",
            f"Write {quoted(near.name)}, with any unit in brackets after it. Only readings and "
            "arrays have numbered columns. If the column is a label, give it another heading. "
            "Or say what it is with --column NAME=HEADING.",
        )
    if near.is_close or may_have_figures:
        yield (
            f"The column {quoted(heading.text)} is only a label. If it is meant to give "
            f"{quoted(near.name)}, make that its heading, or say so with --column NAME=HEADING."
        )


def _doubts_about_readings(
    columns: Columns, bodies: Mapping[int, Sequence[Cell]], names: Names
) -> Iterator[str]:
    """Under headings such as "Run 1" and "Run 2", every row would get the file's readings."""
    given = {target.input for target in columns.figures if target.key == "readings"}
    left = [name for name in names.with_readings if name not in given]
    labels = _labels_by_default(columns)
    numeric = [label for label, n in labels.items() if any(map(is_figure, bodies.get(n, ())))]
    if left and len(numeric) > 1:
        yield (
            f"All rows have the budget file's readings of {listed(left)}. The figures under "
            f"{listed(numeric)} are only labels; if they are readings, head them with that name, "
            "or say so with --column NAME=HEADING."
        )


def _checked(target: Target, columns: list[Column]) -> list[Column]:
    """The columns of one target. Those of an array are put in the order of their numbers."""
    first = columns[0].heading
    if target.refusal:
        fix = "Change the budget, or give the column another heading to make it a label."
        raise first.error(f"no column can give {target.meaning}, since {target.refusal}.", fix)
    if len(columns) > 1 and not target.takes_several:
        fix = "Keep one, and make the others labels with --column label=HEADING."
        if target.key == "value":
            fix += ' If they are readings, give the input "readings" in the budget file.'
        raise columns[1].heading.error(f"several columns give {target.meaning}.", fix)
    if target.size and any(column.number is not None for column in columns):
        columns = _in_order_of_elements(target, target.size, columns)
    return _with_shared_unit(target, columns)


def _in_order_of_elements(target: Target, size: int, columns: list[Column]) -> list[Column]:
    ordered = sorted(columns, key=lambda column: column.number or 0)
    if [column.number for column in ordered] != list(range(1, size + 1)):
        fix = f"Give it a column for each, numbered from 1 to {size}."
        raise columns[0].heading.error(f"{target.meaning} has {size} elements.", fix)
    return ordered


def _with_shared_unit(target: Target, columns: list[Column]) -> list[Column]:
    """A unit that stands over only some of the readings is that of the others too."""
    units = list(dict.fromkeys(column.unit for column in columns if column.unit.symbol))
    without = [column for column in columns if not column.unit.symbol]
    if not units or not without:
        return columns
    if len(units) > 1:
        symbols = listed(unit.symbol for unit in units)
        cause = f"this column of {target.meaning} has no unit, and the others have {symbols}."
        raise without[0].heading.error(cause, "Add its unit.")
    return [replace(column, unit=units[0]) for column in columns]
