"""From the options of a budget's page to its result, its command and what the page shows of it."""

from gumcore import assignments, limits
from gumcore.budget.budget import Budget
from gumcore.counts import whole_number
from gumcore.documented import Documented
from gumcore.errors import InputError, Place, located
from gumcore.evaluating import Request
from gumcore.progress import Progress
from gumcore.propagation.results import Result, Sweep
from gumcore.propagation.set_results import ResultSet
from gumcore.report.budget import evaluation, sets, sweep
from gumcore.report.document import Document, with_notice
from gumcore.web.edits import Draft
from gumcore.web.tasks.budget.extras import set_table, set_words, sweeping
from gumcore.web.tasks.task import SEED, UnfinishedError, arguments

# What a budget can be evaluated for, besides its own values.
PURPOSES = {
    "over": "a range of values: a sweep",
    "each": "each row of a table: a set",
    "plan": "planning: a target u, and sensitivity indices",
}
LABELS = {
    "trials": "Trials",
    "seed": "Seed",
    "for": "Evaluate for",
    "points": "Points",
    "log": "Spacing",
    "each": "Table of the set",
    "column": "Columns of the set",
    "sheet": "Sheet",
    "decimal": "Its decimal mark",
    "gum-only": "Monte Carlo",
    "target-u": "Target u",
    "indices": "Sensitivity indices",
    "cmc": "State no U below this CMC",
    "cmc-at": "Take the CMC at",
}
# The options that go with each purpose. The browser remembers the others, but they are idle.
_OPTIONS = {
    "over": ("points", "log", "gum-only"),
    "each": ("each", "sheet", "decimal", "gum-only"),
    "plan": ("target-u", "indices"),
}
_ALWAYS = ("trials", "seed", "cmc", "cmc-at")
_WITH_VALUES = (
    *("over", "points", "each", "column", "sheet", "decimal"),
    *("target-u", "cmc", "cmc-at", "trials"),
)
_SWITCHES = ("log", "indices", "gum-only")


def evaluated(budget: Budget, draft: Draft, progress: Progress) -> Documented:
    draft = _as_on_the_command_line(draft)
    with located(Place("--trials")):
        trials = whole_number("trials", draft.option("trials"), 2, limits.TRIALS)
    with located(Place("--seed")):
        seed = whole_number("seed", draft.option("seed") or SEED, 0, 2**64 - 1)
    request = _request(draft)
    request.check({})
    request.check_claim(budget)
    with_trials = not draft.option("gum-only")
    try:
        return request.evaluated(
            budget, trials=trials, seed=seed, monte_carlo=with_trials, progress=progress
        )
    except InputError as error:
        of_sweep = (f"{draft.path}, sweeping", f"{draft.path}, setting")
        if request.over and error.place and error.place.file.startswith(of_sweep):
            raise InputError(error.cause, error.fix, Place("--over")) from None
        if request.each:
            raise set_words.of_error(error) from None
        raise


def command(draft: Draft) -> list[str]:
    draft = _as_on_the_command_line(draft)
    switches = [f"--{flag}" for flag in _SWITCHES if draft.option(flag)]
    seed = draft.option("seed") or SEED
    return ["eval", draft.path, *arguments(draft, _WITH_VALUES), *switches, "--seed", seed]


def at_a_glance(result: Documented) -> Document:
    if isinstance(result, ResultSet):
        document = set_words.of_document(sets.at_a_glance(result))
    elif isinstance(result, Sweep):
        document = sweep.at_a_glance(result)
    else:
        assert isinstance(result, Result)
        document = evaluation.at_a_glance(result)
    return with_notice(document, result._identity.notice)


def _as_on_the_command_line(draft: Draft) -> Draft:
    """There a sweep is one option, and no option is idle."""
    purpose = draft.option("for") or ""
    flags = (*_ALWAYS, *_OPTIONS.get(purpose, ()))
    options = {flag: draft.options.get(flag, "") for flag in flags}
    if purpose == "over":
        options["over"] = sweeping.as_option(draft)
        if draft.option("log") == sweeping.LISTED:
            options |= {"points": "", "log": ""}
    if purpose == "each" and not draft.option("each"):
        raise UnfinishedError("Choose the table of the set, drop it here, or paste its cells.")
    if purpose == "each":
        options["column"] = set_table.as_option(draft)
    return Draft(path=draft.path, options=options).without_idle({"cmc": ("cmc-at",)})


def _request(draft: Draft) -> Request:
    name, _, values = (draft.option("over") or "").partition("=")
    with located(Place("--points")):
        points = whole_number("points", draft.option("points"), 2, limits.SWEEP_POINTS)
    return Request(
        over={name: values} if name else {},
        points=points,
        log=bool(draft.option("log")),
        each=draft.option("each"),
        columns=assignments.columns(draft.lines("column")),
        sheet=draft.option("sheet"),
        decimal=draft.option("decimal"),
        targets=draft.lines("target-u"),
        indices=bool(draft.option("indices")),
        claim=draft.option("cmc"),
        claim_at=draft.option("cmc-at"),
    )
