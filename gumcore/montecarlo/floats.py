"""The type of an array of trials. It is here for the modules that need no kernel."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
