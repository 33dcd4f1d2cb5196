"""A sentence under a budget may state U in any words, but only beside its coverage."""

import pytest

from tests.auditing.helpers import SOUND, audited, found

WITHOUT_U = SOUND.partition("Coverage factor")[0]


@pytest.mark.parametrize(
    "coverage", ["with k = 2", "at a level of 95 %", "for p = 0.95", "at 95.45 percent"]
)
def test_a_quantity_beside_its_coverage_is_u(coverage):
    assert found(audited(f"{WITHOUT_U}\nWe state 42 nm {coverage}.\n")) == []
    (finding,) = found(audited(f"{WITHOUT_U}\nWe state 24 nm {coverage}.\n"))
    assert finding[0] == "expanded-too-small"


@pytest.mark.parametrize(
    "sentence",
    [
        "The flatness of the platen was 19.5 nm",
        "The flatness of the platen was 0.0195 µm",
        "This gauge block is 95 mm long",
        "Since 1995 its drift has been 4 nm",
        "Up to 95 % RH its drift has been 4 nm",
        "This block was found to be (100 ± 21) nm longer",
    ],
)
def test_no_other_sentence_states_it(sentence):
    assert found(audited(f"{WITHOUT_U}\n{sentence}.\n")) == []
