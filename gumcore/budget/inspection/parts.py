"""Checks each part of a budget by itself. One that rests on a faulty part is left unchecked."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from gumcore import files
from gumcore.budget import assembly, model_text
from gumcore.budget.amounts import Amounts
from gumcore.budget.budget import Budget, Correlations, Coverage, Declaration, Input, Source
from gumcore.budget.checking import check_format
from gumcore.budget.correlations import read_correlations
from gumcore.budget.inputs import DeclaredInputs, InputReader, flattened
from gumcore.budget.inspection import quantities
from gumcore.budget.inspection.faults import Fault, Faults
from gumcore.budget.inspection.shapes import well_formed
from gumcore.budget.library import Library
from gumcore.budget.loading import build
from gumcore.budget.matrices import with_uncertainties
from gumcore.budget.outputs import read_outputs
from gumcore.budget.solving.entries import declared_names
from gumcore.budget.tree import read_tree
from gumcore.errors import InputError, quoted
from gumcore.model import syntax
from gumcore.model.memo import Memo
from gumcore.model.scope import Equation, Scope, in_dependency_order
from gumcore.model.syntax import canonical
from gumcore.model.temperatures import BY_LOOKS, Reading, Survey
from gumcore.model.temperatures.inference import infer

_MOST_ATTEMPTS = 3


@dataclass(frozen=True)
class Inspection:
    """No faults does not mean that it loads: some errors show only in a budget that is whole."""

    faults: Sequence[Fault]
    partial: Budget | None = None  # the inputs that can be read, without a model or outputs
    incomplete: frozenset[str] = frozenset()  # those among them whose u as a whole is not known


def inspect(text: str, file: str) -> Inspection:
    """The faults of a budget's text. One that is no budget at all raises an error."""
    tree, root = read_tree(files.tidy(text), file)
    check_format(tree, root)
    misfits = Faults(root)
    content = well_formed(tree, root, misfits)
    if content is None:
        return Inspection(list(misfits.by_keys.values()))
    declaration = Declaration(quantities.filled(content, root, misfits), root, {}, (), files={})

    # As in `load`, only the model can tell a temperature from a difference.
    reading = BY_LOOKS
    for _ in range(_MOST_ATTEMPTS):
        inspector = _Inspector(tree, declaration, reading, misfits)
        inspection = inspector.inspection()
        inferred = infer(list(inspector.survey.uses)).reading
        if inferred == reading:
            break
        reading = inferred
    return inspection


class _Inspector:
    def __init__(
        self, tree: dict[str, Any], declaration: Declaration, reading: Reading, misfits: Faults
    ) -> None:
        self._tree = tree
        self._declaration = declaration
        self._content, self._root = declaration.content, declaration.root
        self._library = Library(declaration, build)
        self.survey = Survey(reading)
        self._faults = Faults(self._root)
        self._faults.by_keys.update(misfits.by_keys)
        self._unusable: set[str] = set()  # the names that have no value

    def inspection(self) -> Inspection:
        equations = self._equations()
        self._check_names(equations)
        memo = Memo(self.survey, self._library.allowance)
        amounts = quantities.sound_parameters(
            self._content, self._root, memo, self._unusable, self._faults
        )
        reader = InputReader(amounts, self._library, self._content.inputs.keys())
        inputs = self._inputs(amounts, reader)
        faulty = {name for name in inputs if self._faults.within("inputs", name)}
        self._unusable.update(map(canonical, (self._content.inputs.keys() - inputs) | faulty))
        sound = {name: quantity for name, quantity in inputs.items() if name not in faulty}
        correlations = self._correlations(sound, reader, amounts)
        scope = assembly.with_inputs(amounts.parameters, sound, self._root / "inputs")
        self._define(scope, equations)
        self._check_outputs(scope, equations, amounts)
        with self._faults.of("coverage"):
            assembly.read_coverage(self._content.coverage, self._root / "coverage", amounts)

        incomplete = set(faulty)
        if correlations is None:  # which may have a part in the u of a whole
            incomplete.update(q.name.partition("[")[0] for q in flattened(inputs) if q.is_composite)
        partial = self._budget_of(flattened(inputs), correlations or Correlations.none())
        return Inspection(list(self._faults.by_keys.values()), partial, frozenset(incomplete))

    def _equations(self) -> list[Equation]:
        """Those that can be read."""
        equations = []
        for text, place in model_text.equation_texts(self._content.model, self._root / "model"):
            if not text:
                if not self._content.solve:
                    self._faults.add_gap(place.keys, "the equation is blank.")
                continue
            try:
                equations.append(model_text.parsed(text, place))
            except InputError as error:
                self._faults.add(error)
                self._unusable.add(canonical(text.partition("=")[0].strip()))
        return equations

    def _check_names(self, equations: Sequence[Equation]) -> None:
        """Each name must be declared, and only once."""
        content = self._content
        solved = list(declared_names(content, self._root / "solve"))
        with self._faults.of("model"):
            model_text.check_names(content, self._root, equations, solved)
        self._unusable.update(canonical(name) for name, _, _ in solved)
        declared = [*content.inputs, *(content.parameters or {}), *(e.name for e in equations)]
        known = {*map(canonical, declared), *self._unusable, "pi", "π"}
        for equation in equations:
            for part in reversed(list(syntax.parts_of(equation.expression))):
                if isinstance(part, syntax.Name) and canonical(part.text) not in known:
                    known.add(canonical(part.text))
                    self._unusable.add(canonical(part.text))
                    cause = f"{quoted(part.text)} is not declared."
                    self._faults.add_gap(("inputs", part.text, "value"), cause)
                    self._faults.add_gap(("inputs", part.text, "u"), cause)

    def _inputs(self, amounts: Amounts, reader: InputReader) -> DeclaredInputs:
        content, spot, faults = self._content, self._root / "inputs", self._faults
        declared = content.inputs
        with faults.of("correlations"):
            correlations = content.correlations or []
            declared = dict(
                with_uncertainties(declared, correlations, self._root / "correlations", amounts)
            )
        inputs = {}
        for name, keys in declared.items():
            stated = self._tree["inputs"][name]
            waits = not self._unusable.isdisjoint(quantities.names_used(stated))
            if not waits and (read := quantities.checked_input(name, keys, spot, reader, faults)):
                inputs[name] = read
            has_covariance = keys is not content.inputs[name]
            if (waits or faults.within("inputs", name)) and not has_covariance:
                quantities.check_fields(stated, spot / name, amounts, faults)
        return inputs

    def _correlations(
        self, inputs: DeclaredInputs, reader: InputReader, amounts: Amounts
    ) -> Correlations | None:
        """Checks each, and then all together. None if any is faulty, or cannot be checked yet."""
        stated, spot = self._content.correlations or [], self._root / "correlations"
        sources = assembly.distinct_sources(flattened(inputs), self._root / "inputs")
        checked = [
            self._check_correlation(index, inputs, sources, amounts) for index in range(len(stated))
        ]
        # A series or an import may have lost a member, or have one twice.
        is_tied = self._faults.within("inputs") and bool(reader.series or reader.imports)
        if all(checked) and not is_tied and not self._faults.within("correlations"):
            with self._faults.of("correlations"):
                return read_correlations(stated, spot, inputs, sources, reader, amounts)
        return None

    def _check_correlation(
        self, index: int, inputs: DeclaredInputs, sources: Sequence[Source], amounts: Amounts
    ) -> bool:
        """False if it has to wait for a faulty part."""
        keys = (self._content.correlations or [])[index]
        # Of F[1].drift, the input is F.
        names = {canonical(name.split("[")[0].split(".")[0]) for name in keys.between}
        names.update(quantities.names_used(keys.r))
        if self._faults.within("correlations", index) or names & self._unusable:
            return False
        alone = InputReader(amounts, self._library, ())  # without series and imports
        spot = self._root / "correlations"
        with self._faults.of("correlations", index):
            read_correlations([keys], spot, inputs, sources, alone, amounts, first=index)
        return True

    def _define(self, scope: Scope, equations: Sequence[Equation]) -> None:
        with self._faults.of("model"):
            for equation in in_dependency_order(equations):
                waits = not self._unusable.isdisjoint(syntax.names_in(equation.expression))
                if not waits and equation.name not in scope:
                    with self._faults.of("model"):
                        scope.define_by(equation)
                if equation.name not in scope:
                    self._unusable.add(canonical(equation.name))

    def _check_outputs(self, scope: Scope, equations: Sequence[Equation], amounts: Amounts) -> None:
        for name, keys in (self._content.outputs or {}).items():
            stated = keys.model_dump(exclude_none=True) if keys else {}
            needs = {canonical(name.partition("[")[0]), *quantities.names_used(stated)}
            if needs & self._unusable or (self._faults.within("model") and name not in scope):
                quantities.check_unit(stated, self._root / "outputs" / name, self._faults)
                continue
            content = self._content.model_copy(update={"outputs": {name: keys}})
            alone = replace(self._declaration, content=content)
            with self._faults.of("outputs", name):
                read_outputs(alone, equations, scope, amounts.units_read, {}, amounts, [])

    def _budget_of(self, inputs: tuple[Input, ...], correlations: Correlations) -> Budget:
        return Budget(
            title="",
            equations=(),
            parameters={},
            parameter_values={},
            inputs=inputs,
            sources=assembly.distinct_sources(inputs, self._root / "inputs"),
            correlations=correlations,
            outputs=(),
            order=1,
            coverage=Coverage(),
            digits=self._content.validation.digits,
            interval=self._content.validation.interval,
            input_warnings=(),
            model_warnings=(),
            notes=(),
            temperature_reading=self.survey.reading,
            declaration=self._declaration,
        )
