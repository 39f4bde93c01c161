"""The kinds of value that sections are made of, as pydantic annotations."""

from collections.abc import Callable, Collection
from typing import Annotated, Any, TypeVar

from pydantic import AfterValidator, BeforeValidator, PlainValidator

from compliant._errors import InputError, unknown, whole
from compliant._study.keys import shown, under
from compliant._study.quantities import Scope, in_si

T = TypeVar("T")


def read_by(reader: Callable[[Any, Scope], Any]) -> PlainValidator:
    return PlainValidator(lambda value, info: reader(value, info.context))


def measured_in(unit: str) -> PlainValidator:
    return read_by(lambda value, scope: in_si(value, unit, scope))


def one_of(kind: str, names: Collection[str]) -> PlainValidator:
    return read_by(lambda value, _: chosen(kind, value, names))


def counted(name: str, least: int, most: int) -> AfterValidator:
    return AfterValidator(lambda count: whole(name, count, least, most))


def chosen(kind: str, value: object, choices: Collection[T]) -> T:
    for choice in choices:
        if type(choice) is type(value) and choice == value:
            return choice
    raise unknown(kind, value, map(str, choices))


def read_point(value: object, scope: Scope) -> tuple[float, ...]:
    return _named(value, "m", scope, "x", "y")


def pair_in(unit: str, first: str, second: str) -> PlainValidator:
    return read_by(lambda value, scope: _named(value, unit, scope, first, second))


def each_in(values: list[Any], unit: str, scope: Scope) -> tuple[float, ...]:
    found = []
    for index, each in enumerate(values):
        with under(index):
            found.append(in_si(each, unit, scope))
    return tuple(found)


def _named(value: object, unit: str, scope: Scope, *names: str) -> tuple[float, ...]:
    if not isinstance(value, list) or len(value) != len(names):
        raise InputError(f"Give [{', '.join(names)}], not {shown(value)}.")
    return each_in(value, unit, scope)


Number = Annotated[float, measured_in("")]
Length = Annotated[float, measured_in("m")]
Angle = Annotated[float, measured_in("rad")]
Stress = Annotated[float, measured_in("Pa")]
Point = Annotated[tuple[float, float], read_by(read_point)]
Box = Annotated[
    tuple[float, ...], read_by(lambda value, scope: _named(value, "m", scope, "xmin", "ymin", "xmax", "ymax"))
]
Several = Annotated[list[T], BeforeValidator(lambda value: value if isinstance(value, list) else [value])]
"""A list, whose brackets may be left off around a single item."""
