"""All that a pilot asks of `compare`: the analysis, the audit of the budgets, and then codes."""

from dataclasses import replace
from typing import Any

from gumcore.comparison.analysis import Analysis, comparison_of
from gumcore.comparison.coding.coded import with_codes
from gumcore.comparison.coding.key import key_file, key_for
from gumcore.comparison.loading import Source
from gumcore.comparison.results import Comparison
from gumcore.documented import with_files
from gumcore.progress import Progress


@with_files
def compare(source: Source, *, progress: Progress | None = None, **choices: Any) -> Comparison:
    """Analyse a comparison file, a table of results, or a list of mappings with lab, value and u.

    The choices are the keys of a comparison file, such as reference="mean" or exclude="en", and
    override the file's. With codes="key.csv" the result has codes for names, and that file is
    written unless it exists. `progress` is called with the measurands done and their number.
    """
    analysis = Analysis(source, choices)
    path_of_key = key_file(analysis.settings)
    comparison = comparison_of(analysis, progress)
    if any(
        keys.budget or keys.submitted for keys in analysis.settings.choices.participants.values()
    ):
        from gumcore.auditing.participants import audited_budgets

        comparison = replace(comparison, budgets=tuple(audited_budgets(analysis)))
    if path_of_key is None:
        return comparison
    return with_codes(comparison, analysis, key_for(analysis.measurands, path_of_key))
