"""Groups of budgets that can be run as one program, with the draws that each would have alone."""

import functools
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from gumcore.budget.budget import Budget, Source
from gumcore.budget.families import families
from gumcore.model.graph import Node, post_order
from gumcore.montecarlo.draws import draw
from gumcore.montecarlo.kernel.machine import TABLE_STEPS, Op
from gumcore.montecarlo.program import Program, _assemble, _copulas, _operand
from gumcore.montecarlo.quantiles import Shape, table_of
from gumcore.montecarlo.steps import Operand, Step, step

_MOST_OUTPUTS = 32


def groups_of(budgets: Sequence[Budget]) -> Iterator["Group"]:
    """The budgets in their order. Those of a family use their sources in the same sequence."""
    for (first, *others), _ in families(budgets):
        group = Group(first)
        for budget in others:
            if not group.admit(budget):
                yield group
                group = Group(budget)
        yield group


class Group:
    """The steps of one trial: draw each source (JCGM 101 7.3), then apply the models (7.4)."""

    def __init__(self, first: Budget) -> None:
        self.budgets = [first]
        self._step = functools.cache(step)  # common subexpressions are computed once
        self._operands = {source.node: _draw(source) for source in first.sources}
        shapes: list[Shape] = []
        self._warnings = []
        for copula in _copulas(first):
            self._operands.update(copula.draws(shapes))
            if not copula.exact:
                self._warnings.append(copula.warning)
        self._tables = np.array([table_of(shape) for shape in shapes]).reshape(-1, TABLE_STEPS + 1)
        self._translate(first)

    def admit(self, budget: Budget) -> bool:
        """Take in another budget of the same family, if it can have the same draws."""
        first = self.budgets[0]
        is_full = (len(self.budgets) + 1) * len(first.outputs) > _MOST_OUTPUTS
        # The kernel forms the products of only one set of joint outputs.
        if is_full or first.joint_outputs or budget.coverage != first.coverage:
            return False
        draws = {}
        for source, model in zip(budget.sources, first.sources, strict=True):
            if source.node is model.node:
                continue
            if model.node in first.correlations.row:
                return False
            operand = self._with_variates_of(self._operands[model.node], _draw(source))
            if operand is None:
                return False
            draws[source.node] = operand
        self._operands |= draws
        self._translate(budget)
        self.budgets.append(budget)
        return True

    def program(self, budgets: Sequence[Budget]) -> Program:
        """The program that gives the outputs of these budgets of the group."""
        outputs = [self._operands[output.node] for budget in budgets for output in budget.outputs]
        return replace(_assemble(outputs, self._tables), warnings=self._warnings)

    def _translate(self, budget: Budget) -> None:
        operands = self._operands

        def unknown_below(node: Node) -> list[Node]:
            return [a for a in node.arguments if a not in operands] if node.varies else []

        roots = [output.node for output in budget.outputs if output.node not in operands]
        for node in post_order(roots, unknown_below):
            arguments = [operands[a] for a in node.arguments] if node.varies else []
            operands[node] = _operand(node, arguments, self._step)

    def _with_variates_of(self, model: Operand, operand: Operand) -> Operand | None:
        """A draw with its own scales and offsets, made from the standard variates of the model."""
        if operand.step is None or model.step is None:
            return operand if operand.step is model.step else None
        if operand.step.op is not model.step.op:
            return None
        if _is_sampler(operand.step):
            has_same_shape = operand.step.a == model.step.a
            return operand._replace(step=model.step) if has_same_shape else None
        a = self._with_variates_of(model.step.a, operand.step.a)
        b = self._with_variates_of(model.step.b, operand.step.b)
        if a is None or b is None:
            return None
        return operand._replace(step=self._step(operand.step.op, a, b).step)


def _draw(source: Source) -> Operand:
    return draw(source.node.value, source.spread)


def _is_sampler(candidate: Step) -> bool:
    return candidate.op < Op.ADD
