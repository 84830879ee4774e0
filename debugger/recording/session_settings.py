"""Saves and restores a session's breakpoints, marks, displays and chosen thread."""

from typing import TYPE_CHECKING

from ..breakpoints.breakpoint import Breakpoint, Template
from ..breakpoints.hit_counts import HitRule
from ..breakpoints.places import Place
from ..expressions.evaluation import Expression
from ..replies import CommandError, Message
from .entries import SavedPoint, SessionSettings

if TYPE_CHECKING:
    from ..session import Session


def settings_of(session: "Session") -> SessionSettings:
    return SessionSettings(
        tuple(map(_saved, session.breakpoints)),
        tuple(session.marks.items()),
        tuple(shown.text for shown in session.displays),
        session.focus,
    )


def restore_settings(session: "Session", settings: SessionSettings) -> None:
    session.marks, session.focus, session.displays = dict(settings.marks), settings.focus, []
    session.breakpoints.replace(_restored(session, saved) for saved in settings.breakpoints)
    for text in settings.displays:
        try:
            session.displays.append(Expression.parse(text))
        except CommandError as error:
            session.say(Message("warning", f"a recorded display is left out: {error}"))


def _saved(point: Breakpoint) -> SavedPoint:
    return SavedPoint(
        point.number,
        point.kind,
        point.enabled,
        point.place.where if point.place else None,
        point.watched.text if point.watched else None,
        point.cell,
        point.thread,
        str(point.hits) if point.hits else None,
        point.condition.text if point.condition else None,
        point.template.text if point.template else None,
        point.problem,
    )


def _restored(session: "Session", saved: SavedPoint) -> Breakpoint:
    """One that no longer makes sense is listed, but not in use."""
    point = Breakpoint(saved.kind, thread=saved.thread, number=saved.number)
    point.enabled, point.problem = saved.enabled, saved.problem
    try:
        point.place = None if saved.where is None else Place(saved.where)
        point.watched = None if saved.watched is None else Expression.parse(saved.watched)
        point.hits = None if saved.hits is None else HitRule.parse(saved.hits)
        point.condition = None if saved.condition is None else Expression.parse(saved.condition)
        point.template = None if saved.template is None else Template.parse(saved.template)
        if point.place and not point.problem:
            point.place = session.places.find(point.place.where)
        if (cell := saved.cell) and not point.problem:
            no_memory = cell.kind == "memory" and not session.program.has_memory(int(cell.key))
            registers = (one.cell for one in session.machine.registers())
            if no_memory or (cell.kind == "register" and cell not in registers):
                raise CommandError("the program has no such cell")
        point.cell = saved.cell
    except CommandError as error:
        point.problem = str(error)
    return point
