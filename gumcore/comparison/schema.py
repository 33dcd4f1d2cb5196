"""The shape of a comparison file, format 1. The command line offers the same choices."""

from typing import TYPE_CHECKING, Annotated, Any, Literal

from pydantic import BeforeValidator, ConfigDict, Field, WithJsonSchema

from gumcore.budget.schema import FORMAT, Amount, Names, ReportBlock, Section, Text, key
from gumcore.comparison.methods import (
    DEFAULT_ESTIMATOR,
    DEFAULT_RULE,
    ESTIMATORS,
    RULES,
    Estimator,
    Rule,
)
from gumcore.tables.dates import DateOrder
from gumcore.tables.numbers import DecimalMark

if TYPE_CHECKING:  # a type checker cannot read the names out of a table
    Reference = str
    Exclusion = str
else:
    Reference = Literal[*ESTIMATORS]
    Exclusion = Literal[*RULES]

HIGHEST_PAGE = 10**6


class TableOptions(Section):
    """What the table itself leaves open."""

    columns: dict[str, Names] = Field({}, description="For a role, its heading or column letter.")
    row_roles: dict[str, Names] = Field(
        {}, description="For result, heading or ignore, the number or the first text of a row."
    )
    k: Amount | None = key("The coverage factor of uncertainties that state none; 1 if standard.")
    unit: Text | None = key("The unit of figures that state none.")
    decimal: DecimalMark | None = key("The decimal mark.")
    dates: DateOrder | None = key("The order of day and month.")
    sheet: Text | None = key("The sheet of a workbook.")
    page: Amount | None = key("The page of a PDF.")
    number: Amount | None = key("Which of several tables, as the message that lists them counts.")
    rows: Literal["labs", "measurands"] | None = key("What the rows of a wide table are.")
    uncertainties: str | None = key("A second file, with a matrix of the uncertainties.")
    vocabulary: str | None = key("A file with further words for headings and labels.")


class Decision(Section):
    """A decision of the pilot."""

    action: Literal["withdraw", "exclude", "keep"]
    lab: Text
    measurands: Names | None = key("The default is all of them.")
    loop: Text | None = key("The default is all of them.")
    reason: Text


class Correlation(Section):
    """The correlation of the results of each pair among some laboratories."""

    between: list[Text] = Field(min_length=2)
    r: Amount
    measurands: Names | None = key("The default is all of them.")


def _for_all(value: Any) -> Any:
    """One value in place of a mapping holds for all names, and is kept under the empty name."""
    return {"": value} if isinstance(value, str) else value


ByName = Annotated[
    dict[str, Text], BeforeValidator(_for_all, json_schema_input_type=Text | dict[str, Text])
]


class BudgetTable(Section):
    """A file with a laboratory's budget, and how to read it."""

    file: Text = Field(description="Its path.")
    only: Text | None = key("The name of the budget to take, if the file has several.")
    columns: dict[str, Names] = Field({}, description="For a role, its heading, letter or cell.")
    rows: dict[str, Names] = Field({}, description="For a role, its label, number or cell.")
    decimal: DecimalMark | None = key("The decimal mark.")
    page: Amount | None = key("The page of a PDF.")
    at: Text | None = key("The length, for a budget in terms of L.")
    measurand_unknown: bool = Field(
        False, description="In a comparison, audit it, but hold it against no reported u."
    )


def _tables_by_name(value: Any) -> Any:
    """The key "file" tells one table from a mapping by measurand. A path alone is a table too."""
    if isinstance(value, str) or (isinstance(value, dict) and "file" in value):
        value = {"": value}
    if not isinstance(value, dict):
        return value
    return {name: {"file": one} if isinstance(one, str) else one for name, one in value.items()}


TablesByName = Annotated[
    dict[str, BudgetTable],
    BeforeValidator(
        _tables_by_name, json_schema_input_type=Text | BudgetTable | dict[str, Text | BudgetTable]
    ),
]


class Participant(Section):
    """A laboratory's uncertainty in place of the table's, or its budget; also by measurand."""

    u: ByName | None = key('A standard uncertainty such as "Q[28 nm, 0.35e-6 L]".')
    expanded: ByName | None = key("An expanded uncertainty, with k.")
    k: Amount | None = key("Its coverage factor.")
    budget: ByName | None = key("A budget file.")
    output: str | None = key("The budget's output, if it has several.")
    parameter: str | None = key('The budget\'s parameter for the nominal value; "L" by default.')
    submitted: TablesByName | None = key(
        "Its budget as it sent it, to be audited. It changes no u."
    )
    cmc: Text | None = key('Its CMC at k = 2, to be judged, such as "Q[56 nm, 0.7e-6 L]".')
    cmc_measurands: Names | None = key("Those that the CMC is for. The default is all of them.")
    artefact: Text | None = key("Its reason why the artefact enlarged its U above its CMC.")

    @property
    def has_claim(self) -> bool:
        return self.cmc is not None or bool(self.cmc_measurands or self.artefact)


class Link(Section):
    """The parent comparison, to whose reference values this one is tied."""

    parent: str = Field(description="Its comparison file or table.")
    through: Names | None = key("The linking laboratories; the default is all that are in both.")
    r: ByName = Field(description="The correlation of a laboratory's two results, or by lab.")
    measurands: dict[str, Text] = Field(
        {}, description="The parent's name for each, if it differs."
    )


class ComparisonFile(Section):
    """A gumcore comparison."""

    model_config = ConfigDict(title="gumcore comparison")

    gumcore: Annotated[str, WithJsonSchema({"const": FORMAT})] = Field(description="The format.")
    schema_: str | None = key("For editors; gumcore ignores it.", alias="$schema")
    title: Text | None = key("The heading of reports.")
    description: Text | None = key("What was compared, and the source of the figures.")
    results: Annotated[Any, WithJsonSchema({"type": ["string", "array"]})] = Field(
        description="The file with the table; or its rows, each as a list of cells, the headings "
        "among them; or its results, each as {lab: …, value: …, u: …}."
    )
    table: TableOptions = TableOptions.model_construct()

    reference: Reference = DEFAULT_ESTIMATOR
    reference_lab: Text | None = key("The laboratory whose result is the reference value.")
    u_reference: Literal["reported", "spread", "bootstrap", "knapp-hartung"] = "reported"
    doe: Literal["correlated", "independent", "leave-one-out"] = "correlated"
    exclude: Exclusion = DEFAULT_RULE
    drift: Literal["none", "linear", "pilot"] = "none"
    pilot: Text | None = key("The laboratory whose further results are repeat measurements.")
    replicates: Literal["mean"] | None = key("Average the several rows of each laboratory.")
    instability: ByName | None = key('A standard uncertainty, a formula, or "pilot".')
    sigma_pt: ByName | None = key("The standard deviation for z scores.")
    side_by_side: bool = Field(False, description="Also give every other reference value.")
    pairs: bool = Field(False, description="Also give the degrees of equivalence between pairs.")
    trials: Amount | None = key("For Monte Carlo.")
    seed: Amount | None = key("For Monte Carlo.")
    codes: str | None = key("Replace names by codes, and keep their key in this CSV file.")

    decisions: list[Decision] = Field([], description="Results to withdraw, exclude or keep.")
    correlations: list[Correlation] | None = key("Between the results of laboratories.")
    participants: dict[str, Participant] = Field({}, description="Uncertainties, by laboratory.")
    loop_correlation: ByName | None = key("Of a laboratory's results in two loops, or by lab.")
    link: Link | None = key("The link to a parent comparison.")
    report: ReportBlock = ReportBlock.model_construct()

    @property
    def estimator(self) -> Estimator:
        return ESTIMATORS[self.reference]

    @property
    def rule(self) -> Rule:
        return RULES[self.exclude]
