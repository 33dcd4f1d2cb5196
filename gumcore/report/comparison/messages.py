"""The analysis's own messages, as a report words them. The JSON has them as they are."""

import re

from gumcore.comparison.equivalence.doubts import doubts_about
from gumcore.comparison.results import Comparison
from gumcore.errors import quoted
from gumcore.model import units
from gumcore.report.comparison.wording import measurand_name
from gumcore.report.prose import verbatim

_QUOTATION = re.compile(r'"[^"]*"')
# The units in the sentences "Values: um, nm." and "Uncertainties: nm."
_UNITS_READ = re.compile(r"(?<=\. )(Values|Uncertainties): (.+?)(?=\.(?: |$))")
_BETWEEN_SENTENCES = re.compile(r"(?<=\.) (?=[A-Z]|--)")
_ADVICE = re.compile(r'(?:^| )--[a-z]|name it as "')  # which names an option or a key
# The folders of an absolute path, at the start of a message, or after "In " or a colon.
_FOLDERS = re.compile(r'(?:^|(?<=In )|(?<=: ))(?:[A-Z]:)?[/\\](?! )(?:[^/\\:"]+[/\\])*')


def for_readers(message: str) -> str:
    """Without what serves only the one who runs the program: folders, and advice on options."""
    first, *others = _BETWEEN_SENTENCES.split(_FOLDERS.sub("", message))
    return " ".join([first, *(sentence for sentence in others if not _ADVICE.search(sentence))])


def warnings_of(comparison: Comparison) -> list[str]:
    """Those on the results name things as the tables do. Any other quotes a file as it stands."""
    measurands = comparison.measurands
    names = {quoted(result.lab): verbatim(result.lab) for m in measurands for result in m.labs}
    names |= {quoted(m.name): measurand_name(m.name) for m in measurands if m.name}
    on_results = set(doubts_about(measurands, comparison.method))
    return [
        _QUOTATION.sub(lambda name: names.get(name[0], name[0]), text)
        if text in on_results
        else text
        for text in comparison.warnings
    ]


def how_read(comparison: Comparison) -> str:
    def with_tidy_units(sentence: re.Match[str]) -> str:
        return f"{sentence[1]}: {', '.join(map(units.tidy, sentence[2].split(', ')))}"

    return verbatim(_UNITS_READ.sub(with_tidy_units, comparison.how_read))
