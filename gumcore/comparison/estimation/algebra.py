"""The linear algebra that the analysis shares, and the names of its arrays."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]  # picks some of the results


def least_squares(design: Floats, covariance: Floats) -> Floats:
    """The matrix that takes the results to the parameters: (Aᵀ V⁻¹ A)⁻¹ Aᵀ V⁻¹ for the design A."""
    variances = covariance.diagonal()
    is_diagonal = np.count_nonzero(covariance) == len(variances)
    if is_diagonal:
        weighted = design / variances[:, None]
    else:
        weighted = np.asarray(np.linalg.solve(covariance, design), np.float64)
    return np.asarray(np.linalg.solve(design.T @ weighted, weighted.T), np.float64)


def propagated_variances(operator: Floats, covariance: Floats) -> Floats:
    """The variances of D x, which are the diagonal of D V Dᵀ."""
    return np.asarray(np.einsum("ij,ij->i", operator @ covariance, operator))


def among(covariance: Floats, chosen: Mask) -> Floats:
    """The covariance matrix of the chosen results alone."""
    return np.asarray(covariance[chosen][:, chosen])
