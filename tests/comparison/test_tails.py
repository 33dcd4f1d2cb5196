import math

import pytest
from pytest import approx
from scipy import stats

from gumcore.comparison.estimation.tails import chi_squared_tail, t_limit, t_tails

DOFS = [*range(1, 13), 25, 60, 301, 2000]


@pytest.mark.parametrize("dof", DOFS)
def test_the_tail_of_chi_squared_agrees_with_scipy(dof):
    for ratio in (0, 1e-300, 1e-9, 0.1, 0.9, 1, 1.3, 2, 10, 300, 1e200, math.inf):
        expected = stats.chi2.sf(ratio * dof, dof)
        assert chi_squared_tail(ratio * dof, dof) == approx(expected, rel=1e-11, abs=1e-300)


@pytest.mark.parametrize("dof", DOFS)
def test_the_limit_of_t_agrees_with_scipy(dof):
    for significance in (0.5, 0.05, 0.05 / (dof + 2), 0.01 / (dof + 2)):  # the last are Grubbs's
        expected = stats.t.isf(significance / 2, dof)
        assert t_limit(significance, dof) == approx(expected, rel=1e-11)


@pytest.mark.parametrize("dof", DOFS)
def test_the_tails_of_t_agree_with_scipy(dof):
    for t in (0, 1e-3, -0.7, 2, 2.6, -3.5, 8, 40, 1e6, 1e100, -math.inf):
        assert t_tails(t, dof) == approx(2 * stats.t.sf(abs(t), dof), rel=1e-10, abs=1e-290)
