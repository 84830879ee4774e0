"""Breakpoints as JSON. The IDE keeps them so too, and need not import a recording's reader."""

from typing import Any, cast

from ...languages import Cell
from ...languages.contract.limits import INT64_MAX, MAX_THREADS
from .entries import SavedPoint
from .fields import Fields


def point_fields(point: SavedPoint) -> dict[str, object]:
    cell = point.cell and point.cell._asdict()
    fields = {**point._asdict(), "cell": cell, "problem": point.problem or None}
    return {name: value for name, value in fields.items() if value is not None}


def read_point(fields: Fields) -> SavedPoint:
    kind = fields.choice("kind", ("break", "log", "watch", "rwatch"))
    is_watch = kind in ("watch", "rwatch")
    return SavedPoint(
        fields.number("number"),
        cast(Any, kind),
        fields.flag("enabled"),
        None if is_watch else fields.text("where"),
        fields.text("watched") if is_watch else None,
        read_cell(fields.part("cell")) if is_watch and "cell" in fields else None,
        fields.number_if_any("thread"),
        fields.text_if_any("hits"),
        fields.text_if_any("condition"),
        fields.text("template") if kind == "log" else None,
        fields.text("problem", ""),
    )


def read_cell(fields: Fields) -> Cell:
    kind = fields.choice("kind", ("stack", "variable", "register", "memory"))
    if kind == "memory":
        key = fields.number("key", INT64_MAX)
    else:
        key = fields.number("key") if kind == "stack" else fields.text("key")
    return Cell(cast(Any, kind), key, fields.number("thread", MAX_THREADS))
