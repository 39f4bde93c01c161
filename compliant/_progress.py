"""Progress bars, on standard error."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import TypeVar

T = TypeVar("T")


@contextmanager
def progress_bar(total: float | None, label: str, show: bool = True) -> Iterator[Callable[[float], None]]:
    """A function that advances a bar. The bar shows in a terminal or a notebook, and goes away at the end."""
    if show:
        from rich.console import Console

        console = Console(stderr=True)
    if not show or not (console.is_terminal or console.is_jupyter):
        yield lambda _: None
        return
    from rich.progress import Progress

    with Progress(console=console, transient=True, redirect_stdout=False) as bar:
        yield partial(bar.advance, bar.add_task(label, total=total))


def tracked(items: Iterable[T], total: int, label: str, show: bool = True) -> Iterator[T]:
    with progress_bar(total, label, show) as advance:
        for item in items:
            yield item
            advance(1)
