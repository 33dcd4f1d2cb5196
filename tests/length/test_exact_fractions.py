import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gumcore.length.exact_fractions import candidates, chance_of_fit
from tests.helpers import by_gum, refusal, text_of

LASERS = (632.82, 543.365, 611.8)


def budget_for(nanometres, wavelengths, expected, reach, errors=(0, 0, 0)):
    fractions = [(2 * nanometres / w + e) % 1 for w, e in zip(wavelengths, errors, strict=False)]
    model = [
        f"k = exact_fractions(F, w, [{expected} nm], [{reach} nm], [15 nm])",
        "y = mean((k + F)*w/2)",
    ]
    more = f"parameters: {{w: [{', '.join(f'{w} nm' for w in wavelengths)}]}}"
    return {"model": model, "more": more, "F": f"value: {fractions}, u: 0.01"}


@given(
    st.integers(500_000, 10**8),
    st.integers(-650, 650),
    st.tuples(*[st.integers(-20, 20).map(lambda n: n / 1000)] * 3),
    st.sampled_from([2, 3]),
)
def test_the_length_is_recovered_from_noisy_fractions(nominal, deviation, errors, lasers):
    result = by_gum(**budget_for(nominal + deviation, LASERS[:lasers], nominal, 700, errors))
    assert result.outputs["y"].gum.value == pytest.approx(nominal + deviation, abs=0.02 * 317)


def test_one_laser_cannot_tell_half_wavelengths_apart():
    assert "ambiguous: 3 solutions" in refusal(text_of(**budget_for(10**6, LASERS[:1], 10**6, 400)))
    result = by_gum(**budget_for(10**6 + 50, LASERS[:1], 10**6, 150))
    assert result.outputs["y"].gum.value == pytest.approx(10**6 + 50)


def test_two_lasers_agree_again_and_a_third_settles_it():
    message = refusal(text_of(**budget_for(10**6, LASERS[:2], 10**6, 2500)))
    assert "ambiguous" in message
    assert "1900 nm from the expected length" in message  # 6 red fringes, and 7 green
    assert by_gum(**budget_for(10**6, LASERS, 10**6, 2500)).outputs["y"].gum.value == pytest.approx(
        10**6
    )


def test_a_length_out_of_reach_is_refused_and_not_bent_to_fit():
    assert "no fringe orders fit" in refusal(
        text_of(**budget_for(10**6 + 950, LASERS[:2], 10**6, 700))
    )


def test_an_endless_search_is_refused():
    assert "limit" in refusal(text_of(**budget_for(10**6, LASERS, 10**6, 10**12)))


@pytest.mark.parametrize("lasers", [2, 3])
def test_the_stated_chance_of_a_fit_is_that_of_random_fractions(lasers):
    wavelengths, draw = LASERS[:lasers], random.Random(1).random
    runs = (candidates([draw() for _ in wavelengths], wavelengths, 1e6, 500) for _ in range(20_000))
    fits = sum(found[0].disagreement <= 15 for found in runs) / 20_000
    assert chance_of_fit(wavelengths, 500, 15) == pytest.approx(
        fits, abs=4 * (fits / 20_000) ** 0.5
    )


def test_the_result_shows_the_evidence():
    (note,) = by_gum(**budget_for(10**6 + 50, LASERS[:2], 10**6, 700)).notes
    assert "50 nm from the expected length (wavelengths 0.0 nm apart)" in note
    assert "44.7 nm apart" in note  # half the difference of the wavelengths
