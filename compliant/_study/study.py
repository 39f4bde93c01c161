"""What every kind of study file has in common."""

from abc import abstractmethod
from typing import Any

from compliant._study.section import Section


class Study(Section):
    """A whole file. Its fields are the top-level keys and sections of one kind of study."""

    format: int | None = None
    kind: str
    length_unit: str | None = None

    @abstractmethod
    def run(self) -> Any:
        """A result that prints itself, and has `to_dict()` and `warnings`."""
