"""Keeping BLAS to one thread: on sparse factors of this size, more threads only spin."""

import sys
from contextlib import AbstractContextManager
from functools import cache
from typing import Any


def one_thread() -> AbstractContextManager[Any]:
    return _controller("cvxopt" in sys.modules).limit(limits=1, user_api="blas")


@cache
def _controller(with_cvxopt: bool) -> Any:
    """A controller knows only the libraries loaded before it was made, and cvxopt brings its own."""
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()
