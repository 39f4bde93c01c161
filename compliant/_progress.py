"""Progress bars, on standard error."""

from collections.abc import Iterable, Iterator
from typing import TypeVar

T = TypeVar("T")


def tracked(items: Iterable[T], total: int, label: str, show: bool = True) -> Iterator[T]:
    """The items, with a bar in a terminal or a notebook that goes away at the end."""
    from rich.console import Console
    from rich.progress import track

    console = Console(stderr=True)
    if show and (console.is_terminal or console.is_jupyter):
        yield from track(items, label, total, console=console, transient=True)
    else:
        yield from items
