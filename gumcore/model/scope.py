"""The named quantities of one budget, and the building of its equations into the graph."""

import graphlib
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from gumcore import limits
from gumcore.errors import InputError, Place, located, printable, quoted, suggestion
from gumcore.model import functions, graph, kinds, syntax
from gumcore.model.kinds import Kind, Term
from gumcore.model.quantities import Quantity
from gumcore.model.syntax import Expression, canonical


@dataclass(frozen=True)
class Equation:
    name: str
    expression: Expression
    place: Place


def in_dependency_order(equations: Sequence[Equation]) -> list[Equation]:
    by_name = {canonical(equation.name): equation for equation in equations}
    needs = {
        name: [n for n in syntax.names_in(equation.expression) if n in by_name]
        for name, equation in by_name.items()
    }
    try:
        return [by_name[name] for name in graphlib.TopologicalSorter(needs).static_order()]
    except graphlib.CycleError as error:
        circle = error.args[1][::-1]
        shown = circle if len(circle) <= 10 else [*circle[:8], "…", circle[-1]]
        raise InputError(
            f"the definitions are circular: {printable(' needs '.join(shown))}.",
            "Solve for one of these quantities, so that none depends on itself.",
            by_name[circle[0]].place,
        ) from None


def literal(quantity: Quantity, text: str) -> Term:
    node = graph.constant(quantity.si, text if quantity.unit.symbol else "")
    return Term(node, kinds.kind_of(quantity.unit, node.value, text), text)


class Scope:
    def __init__(self, how_to_declare: str) -> None:
        self._how_to_declare = how_to_declare
        self._terms = {"pi": Term(graph.constant(math.pi, "pi"), Kind(), "pi")}
        self._operations = 0

    def __contains__(self, name: str) -> bool:
        return canonical(name) in self._terms

    def __getitem__(self, name: str) -> Term:
        return self._terms[canonical(name)]

    def extended(self, how_to_declare: str) -> "Scope":
        """A new scope that starts with all the names of this one."""
        scope = Scope(how_to_declare)
        scope._terms.update(self._terms)
        return scope

    def define(self, name: str, node: graph.Node, kind: Kind) -> None:
        if kind.temperature and node.operation == "constant":
            kind = replace(kind, temperature=name)
        self._terms[canonical(name)] = Term(graph.named(node, name), kind, name)

    def define_by(self, equation: Equation) -> None:
        with located(equation.place, f"in the equation for {quoted(equation.name)}"):
            term = self.build(equation.expression)
        self.define(equation.name, term.node, term.kind)

    def build(self, expression: Expression) -> Term:
        self._operations += 1
        if self._operations > limits.OPERATIONS:
            raise InputError(
                f"the model is larger than the limit of {limits.OPERATIONS} terms.",
                "Give repeated parts a name and an equation of their own.",
            )
        term = self._build(expression)
        if not term.node.varies and not math.isfinite(term.node.value):
            raise InputError(
                f"{quoted(expression.text)} has no finite value.",
                "Look for a division by zero, an overflow, or an argument outside its domain.",
            )
        return term

    def _build(self, expression: Expression) -> Term:
        text = expression.text
        match expression:
            case syntax.Literal():
                return literal(expression.quantity, text)
            case syntax.Power():
                base, exponent = self.build(expression.base), self.build(expression.exponent)
                return kinds.raise_to(base, exponent, text)
            case syntax.Call():
                arguments = [self.build(argument) for argument in expression.arguments]
                return functions.call(expression.function, arguments, text)
            case syntax.Chain():
                return self._chain(expression)
        return self._look_up(text)

    def _chain(self, chain: syntax.Chain) -> Term:
        links = [(operator, self.build(operand)) for operator, operand in chain.links]
        operator, product = links[0]
        if operator in "+-":
            terms = [kinds.negate(term) if sign == "-" else term for sign, term in links]
            return kinds.add(terms, chain.text)
        for operator, factor in links[1:]:
            if operator == "/" and not factor.node.varies and factor.node.value == 0:
                raise InputError(
                    f"{quoted(chain.text)} divides by {quoted(factor.text)}, which is zero.",
                    "Check the divisor.",
                )
            product = kinds.multiply(product, factor, chain.text, divide=operator == "/")
        return product

    def _look_up(self, name: str) -> Term:
        if name not in self:
            fix = suggestion(name, self._terms) + self._how_to_declare
            raise InputError(f"{quoted(name)} is not declared.", fix)
        return self[name]
