"""Audits the budgets that a comparison file gives for its participants, measurand by measurand."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from gumcore.auditing.batch import result_of
from gumcore.auditing.budget_files import examine_budget_file
from gumcore.auditing.cross_checks.peers import side_by_side
from gumcore.auditing.cross_checks.reported import check_reported
from gumcore.auditing.cross_checks.titles import measurands_in
from gumcore.auditing.examination import Examined, examine
from gumcore.auditing.findings import remark
from gumcore.auditing.options import HowToRead, answers_to, no_such_budget
from gumcore.auditing.printed import PrintedBudget, PrintedRow
from gumcore.auditing.reading.files import budgets_in
from gumcore.auditing.reading.options import Options
from gumcore.auditing.results import Audit, Finding
from gumcore.auditing.row_checks.checked_row import CheckedRow
from gumcore.auditing.scales import clash, conversion
from gumcore.auditing.spans import Span
from gumcore.auditing.total_checks.claims import Verdict
from gumcore.auditing.total_checks.combined import totals_of
from gumcore.budget.budget import Budget, Output
from gumcore.budget.tree import relative_path
from gumcore.comparison.analysis import Analysis
from gumcore.comparison.data import Entry, Measurand, name_key
from gumcore.comparison.preparation.formulas import unit_mismatch
from gumcore.comparison.results import BudgetFinding, BudgetSource, ParticipantBudget
from gumcore.comparison.schema import BudgetTable
from gumcore.comparison.settings import Settings, applies, for_name
from gumcore.documented import with_files
from gumcore.errors import InputError, listed, located, quoted
from gumcore.files import is_declaration
from gumcore.model.quantities import Quantity
from gumcore.model.units import LENGTH
from gumcore.propagation.gum import propagate


@dataclass(frozen=True)
class _Given:
    """One laboratory's budget for one measurand."""

    reported: Entry  # its result, with the u that it reported
    file: str
    examined: Examined
    descriptions: Mapping[str, str] = field(default_factory=dict)  # by the name of the source
    measurand_unknown: bool = False  # so that it may be for another


def audited_budgets(analysis: Analysis) -> Iterator[ParticipantBudget]:
    """Each with the findings on itself, against the reported u, and against the other budgets."""
    files = _Files(analysis.settings)
    for measurand, in_table in zip(analysis.measurands, analysis.table.measurands, strict=True):
        by_lab: dict[str, _Given] = {}  # a laboratory in two loops has one budget
        for entry, as_reported in zip(measurand.entries, in_table.entries, strict=True):
            if not entry.repeat_of and (given := files.budget_of(entry, as_reported, measurand)):
                by_lab.setdefault(entry.lab, given)
        comparable = [lab for lab, given in by_lab.items() if not given.measurand_unknown]
        peers = side_by_side([by_lab[lab].examined for lab in comparable], {})
        notes = {lab: peers.notes.get(position, ()) for position, lab in enumerate(comparable)}
        for lab, given in by_lab.items():
            findings = [*_findings(given, measurand), *notes.get(lab, ())]
            yield _result(given, measurand, findings)


@with_files
def audit_of_participant(settings: Settings, measurands: Sequence[Measurand], lab: str) -> Audit:
    """The audit of what one laboratory submitted, which tells nothing of the others."""
    files = _Files(settings)
    budgets: dict[tuple[str, str], Examined] = {}  # one may serve several measurands
    for measurand in measurands:
        entries = [entry for entry in measurand.entries if name_key(entry.lab) == name_key(lab)]
        if entries and (given := files.budget_of(entries[0], entries[0], measurand)):
            key = given.file, given.examined.printed.name
            examined = budgets.get(key, given.examined)
            known = [*given.examined.verdict.findings, *examined.verdict.findings]
            further = [f for f in _findings(given, measurand) if f not in known]
            budgets[key] = examined.with_findings(further)
    results = [result_of(Path(file), examined, {}) for (file, _), examined in budgets.items()]
    passed = all(result.passed for result in results)
    return Audit(passed=passed, budgets=tuple(results), sources=(), _has_comparison=True)


def _findings(given: _Given, measurand: Measurand) -> Iterator[Finding]:
    yield from given.examined.verdict.findings
    if given.measurand_unknown:
        message = (
            "It is not known which measurand this budget is for, so it is not held against any "
            f"reported u. Its place under {quoted(measurand.name)} is a guess."
        )
        yield remark("warning", "not-in-comparison", None, message)
    elif given.reported.uncertainty:
        with_one_result = replace(measurand, entries=(given.reported,))
        yield from check_reported(given.examined, [with_one_result], given.reported.lab)


def _result(given: _Given, measurand: Measurand, findings: Sequence[Finding]) -> ParticipantBudget:
    factor = conversion(given.examined.printed.unit, measurand.unit)
    sources = [
        BudgetSource(
            name=row.name,
            description=given.descriptions.get(row.name, ""),
            contribution=row.contribution.point * factor,
        )
        for row in given.examined.rows
    ]
    return ParticipantBudget(
        lab=given.reported.lab,
        measurand=measurand.name,
        file=given.file,
        unit=measurand.unit.symbol,
        u=given.examined.totals.u.point * factor,
        u_reported=None if given.measurand_unknown else given.reported.uncertainty,
        sources=tuple(sources),
        findings=tuple(
            BudgetFinding(severity=f.severity, code=f.code, row=f.row, message=f.message)
            for f in findings
        ),
    )


class _Files:
    """The participants' files. One that serves several measurands is examined once."""

    def __init__(self, settings: Settings) -> None:
        self._root = settings.root / "participants"
        self._participants = {
            name_key(lab): (lab, keys) for lab, keys in settings.choices.participants.items()
        }
        self._examined: dict[tuple[Path, str, Quantity | None], list[Examined]] = {}

    def budget_of(self, entry: Entry, in_table: Entry, measurand: Measurand) -> _Given | None:
        """What the laboratory submitted, or else the budget file from which its u comes."""
        if name_key(entry.lab) not in self._participants:
            return None
        lab, keys = self._participants[name_key(entry.lab)]
        spot = self._root / lab
        with located(spot.place):
            if table := for_name(keys.submitted, measurand.name):
                path = relative_path(table.file, spot)
                examined = self._submitted(path, table, entry.lab, measurand)
                if clash(examined.printed.unit, measurand.unit):
                    raise unit_mismatch(quoted(table.file), measurand)
                reported = in_table if entry.budget else entry
                return _Given(reported, table.file, examined, {}, table.measurand_unknown)
            if entry.budget:
                return self._evaluated(*entry.budget, entry.origin, in_table)
        return None

    def _submitted(
        self, path: Path, table: BudgetTable, lab: str, measurand: Measurand
    ) -> Examined:
        examined = _one_of(self._budgets_in(path, table), lab, measurand)
        nominal = measurand.nominal
        if examined.formula and nominal and nominal.unit.dimension == LENGTH:
            return _one_of(self._budgets_in(path, table, nominal), lab, measurand)
        return examined

    def _budgets_in(
        self, path: Path, table: BudgetTable, length: Quantity | None = None
    ) -> list[Examined]:
        key = (path, table.model_dump_json(), length)
        if key not in self._examined:
            options = HowToRead().for_file(table).checked()
            options = replace(options, at=length or options.at)
            self._examined[key] = list(_examine_file(path, options, table.only))
        return self._examined[key]

    def _evaluated(self, budget: Budget, output: Output, file: str, in_table: Entry) -> _Given:
        """A budget file at the nominal value. What it claims is checked as the file stands."""
        gum = propagate(budget, budget.order).result(output, [])
        assert gum is not None  # the analysis has taken its u
        place, findings = budget.declaration.root.place, []
        claimed = budget.declaration.content.claimed
        if claimed and (claimed.u or claimed.U):
            path = budget.declaration.root.file
            (as_it_stands,) = self._budgets_in(Path(path), BudgetTable(file=path))
            # The comparison's warnings have those of the budget already.
            findings = [f for f in as_it_stands.verdict.findings if f.code != "budget"]
        rows = [
            CheckedRow(PrintedRow(row.name, place, {}), allowed=[Span.exact(row.contribution)])
            for row in gum.rows
        ]
        printed = PrintedBudget(file, place, [], {}, output.unit.difference(), "a budget file")
        totals = replace(totals_of(rows), u=Span.exact(gum.u))
        examined = Examined(printed, rows, totals, Verdict(findings))
        return _Given(in_table, file, examined, {row.name: row.description for row in gum.rows})


def _examine_file(path: Path, options: Options, only: str | None) -> Iterator[Examined]:
    if is_declaration(path):
        yield examine_budget_file(path)
        return
    budgets = list(budgets_in(path, options))
    readable = [budget for budget in budgets if isinstance(budget, PrintedBudget)]
    if only and readable:
        budgets = [budget for budget in readable if answers_to(budget.name, only)]
        if not budgets:
            raise no_such_budget(only, [budget.name for budget in readable])
    for budget in budgets:
        if isinstance(budget, InputError):
            fix = (
                'Try it with "gumcore audit", and give the options that it needs under '
                '"submitted". To go on without it, remove it from "submitted".'
            )
            raise InputError(budget.cause, fix, budget.place)
        yield examine(budget)


def _one_of(budgets: Sequence[Examined], lab: str, measurand: Measurand) -> Examined:
    """The only budget of a file, or the one that is named after the laboratory or the measurand.

    A name such as "PTB: 100 mm" is made of those of the file, the sheet and the table.
    """
    chosen = budgets
    for name in (lab, measurand.name):
        chosen = [b for b in chosen if applies(b.printed.name.split(": "), name)] or chosen
    chosen = [b for b in chosen if measurands_in(b.printed.name, [measurand.name])] or chosen
    if len(chosen) > 1:
        raise InputError(
            f"the file has several budgets: {listed(budget.printed.name for budget in chosen)}.",
            f'Choose one with "only", or name one of them {quoted(measurand.name or lab)}, '
            "or give a file for each measurand.",
        )
    return chosen[0]
