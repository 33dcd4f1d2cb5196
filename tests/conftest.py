import gc
import os

from hypothesis import settings

# The tests run side by side already, and the idle threads of a BLAS library spin on their cores.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# sympy, Numba and scipy make a million lasting objects, which the collector would search too often.
gc.set_threshold(200_000, 20, 100)

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")
