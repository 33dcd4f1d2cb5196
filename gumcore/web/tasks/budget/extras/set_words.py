"""What the library says of a set's table, in the words of the form.

Elsewhere the page calls a quantity a "row" of the form. Here a row is one of the table.
"""

import re
from dataclasses import replace

from gumcore.errors import InputError
from gumcore.report.document import Block, Document, Listing, Paragraph
from gumcore.web.tasks.budget.words import NOUNS

_PHRASES = {
    "with --column NAME=HEADING": "in the list above the column",
    "with --column label=HEADING": "in the lists above them",
    "a parameter or an input of the budget": "a quantity of the budget",
    'Give two or more, or give the input a "pooled" standard deviation.': (
        "Give each of two or more readings a column with that heading, "
        "or fill in the quantity's “Pooled s” (⋯)."
    ),
    "The budget file's figure": "The form's figure",
}
# Such as: parameter "L", input "d", and with its key, "expanded" of input "d".
_QUANTITY = re.compile(r'(?:"(\w+)" of )?\b(?:parameter|input) "([^"]*)"')


def worded(text: str) -> str:
    for phrase, words in _PHRASES.items():
        text = text.replace(phrase, words)
    return _QUANTITY.sub(_quantity, text)


def _quantity(match: re.Match[str]) -> str:
    key, name = match.groups()
    return f'the {NOUNS.get(key, key)} of "{name}"' if key else f'"{name}"'


def of_error(error: InputError) -> InputError:
    return InputError(worded(error.cause), worded(error.fix), error.place)


def of_document(document: Document) -> Document:
    return [_of_block(block) for block in document]


def _of_block(block: Block) -> Block:
    if isinstance(block, Listing):
        return replace(block, lines=[worded(line) for line in block.lines])
    if isinstance(block, Paragraph):
        return replace(block, text=worded(block.text))
    return block
