"""Keeping linear algebra on one thread.

numpy and scipy each bring a pool of threads. On small matrices the two pools spin against each
other, which makes a solve several times slower and starves the window.
"""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache

from threadpoolctl import ThreadpoolController


@cache
def _pools(with_scipy: bool) -> ThreadpoolController:
    """Finding them takes milliseconds, so it is done again only once scipy's has been loaded."""
    return ThreadpoolController()


@contextmanager
def one_thread(load_scipy: bool = False) -> Iterator[None]:
    """A block, or a decorated function. Only pools that are loaded by now can be held."""
    if load_scipy:
        import scipy.linalg  # noqa: F401
    with _pools("scipy.linalg" in sys.modules).limit(limits=1, user_api="blas"):
        yield
