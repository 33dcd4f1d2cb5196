"""Translates budgets into the steps of a trial. Nothing is compiled here.

Budgets of one family can share a program, in which each has the draws that it would have alone.
"""

import functools
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from gumcore.budget.budget import Budget, Source
from gumcore.budget.families import families
from gumcore.model.graph import LINEAR, Node, post_order
from gumcore.model.operations import compute
from gumcore.montecarlo.draws import draw
from gumcore.montecarlo.kernel.machine import TABLE_STEPS, Op
from gumcore.montecarlo.program import Program, assemble
from gumcore.montecarlo.steps import ZERO, Operand, Step, fixed, step

_MOST_OUTPUTS = 48  # of a group


def translate(budget: Budget) -> Program:
    return Group(budget).program([budget])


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
        self._warnings: list[str] = []
        self._tables = np.empty((0, TABLE_STEPS + 1))
        if first.correlations.row:
            self._correlate(first)
        self._last_outputs: list[Operand] = []
        self._last_program: Program
        self._translate(first)

    def _correlate(self, budget: Budget) -> None:
        """Draw each set of uncertain sources that are correlated with one another together."""
        from gumcore.montecarlo.copula import Copula  # which loads scipy
        from gumcore.montecarlo.quantiles import Shape, table_of

        shapes: list[Shape] = []
        uncertain = (source for source in budget.sources if source.spread.standard_uncertainty)
        for block in budget.correlations.blocks(uncertain):
            if len(block) > 1:
                copula = Copula(block, budget.correlations.among(block))
                self._operands.update(copula.draws(shapes))
                if not copula.exact:
                    self._warnings.append(copula.warning)
        self._tables = np.array([table_of(shape) for shape in shapes]).reshape(-1, TABLE_STEPS + 1)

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
        if outputs != self._last_outputs:
            self._last_program = replace(assemble(outputs, self._tables), warnings=self._warnings)
            self._last_outputs = outputs
        return self._last_program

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


def _operand(node: Node, arguments: list[Operand], step: Callable[..., Operand]) -> Operand:
    """A node of the model in terms of its arguments, in as few steps as can be."""
    if not node.varies:
        return fixed(node.value)
    if node.operation in LINEAR:
        return _sum(arguments, step)
    if all(argument.is_constant for argument in arguments):
        return fixed(compute(node.operation, [argument.offset for argument in arguments]))
    if rescaled := _rescaled(node.operation, arguments[0], arguments[-1]):
        return rescaled
    if node.operation == "atan2" and math.isfinite(node.value) and node.value != 0:
        return _angle_about(node.value, arguments[0], arguments[1], step)
    return step(Op[node.operation.upper()], *arguments)


def _rescaled(operation: str, first: Operand, last: Operand) -> Operand | None:
    """The result of an operation that only multiplies by a constant, which takes no step."""
    if operation == "neg":
        return first.affine(-1)
    if operation == "mul" and first.is_constant:
        return last.affine(first.offset)
    if operation == "mul" and last.is_constant:
        return first.affine(last.offset)
    if operation == "div" and last.is_constant and last.offset != 0:
        return first.affine(1 / last.offset)
    return None


def _angle_about(estimate: float, y: Operand, x: Operand, step: Callable[..., Operand]) -> Operand:
    """atan2 in axes that are turned to the estimate, so that its jump lies opposite that."""
    cos, sin = math.cos(estimate), math.sin(estimate)
    across = _sum([y.affine(cos), x.affine(-sin)], step)
    along = _sum([x.affine(cos), y.affine(sin)], step)
    return step(Op.ATAN2, across, along).affine(1, estimate)


def _sum(terms: list[Operand], step: Callable[..., Operand]) -> Operand:
    """The offsets are summed apart, so that 50 mm cancels before any nanometres are added."""
    varying = [term._replace(offset=0.0) for term in terms if not term.is_constant]
    offsets = [term.offset for term in terms]
    offset = math.fsum(offsets) if math.isfinite(sum(map(abs, offsets))) else sum(offsets)
    return functools.reduce(functools.partial(step, Op.ADD), varying or [ZERO]).affine(1, offset)
