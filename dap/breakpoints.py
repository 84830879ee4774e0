"""The editor's breakpoints, which it replaces a set at a time, kept among the session's."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import count
from typing import Literal

from ..debugger import Session, commands
from ..debugger.breakpoints.breakpoint import Breakpoint, Template
from ..debugger.breakpoints.hit_counts import HitRule
from ..debugger.breakpoints.places import Place
from ..debugger.replies import CommandError, Reply
from ..languages.visible import visible
from .addresses import byte_at, instruction_bytes
from .arguments import Arguments
from .client import Client
from .framing import Json
from .launch import Launch
from .sources import Sources

Kind = Literal["source", "function", "instruction", "data"]

_WATCHES = {"write": ["watch"], "read": ["rwatch"], "readWrite": ["watch", "rwatch"]}
_MOST_LOCATIONS = 10_000


@dataclass
class _Requested:
    """One breakpoint of the editor's. It has `points` in the session, or else a `problem`."""

    id: int
    kind: Kind
    given: Arguments
    place: Callable[[Arguments], list[Breakpoint]]
    points: list[Breakpoint] = field(default_factory=list[Breakpoint])
    problem: str = ""
    is_deleted: bool = False
    told: Json | None = None


class EditorBreakpoints:
    def __init__(self, client: Client, launch: Launch) -> None:
        self._client = client
        self._launch = launch
        self._sets: dict[object, list[_Requested]] = {}
        self._ids = count(1)
        self._typed: dict[int, Json] = {}

    @property
    def _session(self) -> Session:
        return self._launch.session

    @property
    def _sources(self) -> Sources:
        return Sources.of(self._client, self._session)

    def replace(self, kind: Kind, arguments: Arguments) -> Json:
        source, wanted = arguments.object("source"), arguments.objects("breakpoints")
        key: object = kind
        if kind == "source":
            key = source.count("sourceReference") or (kind, source.required("path", str))
        place = {
            "source": partial(self._in_source, source),
            "function": self._at_function,
            "instruction": self._at_instruction,
            "data": self._on_data,
        }[kind]
        old = self._sets.get(key, [])
        self._sets[key] = new = list[_Requested]()
        for given in wanted:
            # One that has not changed keeps its number and the hits counted so far.
            same = next((one for one in old if one.given.fields == given.fields), None)
            if same and same.points:
                old.remove(same)
            else:
                same = _Requested(next(self._ids), kind, given, place)
                self._place(same)
            same.told = self._described(same)
            new.append(same)
        for requested in old:
            self._remove(requested.points)
        return {"breakpoints": [requested.told for requested in new]}

    def move_to(self, launch: Launch) -> None:
        """Places them all again, in a new session."""
        self._launch = launch
        for requested in self._all():
            self._place(requested)
        self.report_changes()

    def report_changes(self) -> None:
        """Tells the editor what a restart or a console command has done to its breakpoints."""
        present = set(self._session.breakpoints)
        for requested in self._all():
            if not present.issuperset(requested.points):
                requested.is_deleted = True
                self._remove(requested.points)
                requested.points, requested.problem = [], "it was deleted in the debug console"
            if (now := self._described(requested)) != requested.told:
                requested.told = now
                self._client.event("breakpoint", reason="changed", breakpoint=now)

    def follow_typed_code(self) -> None:
        """Tells the editor of the typed code that has come or gone, and what that does to its
        breakpoints."""
        before, now = self._typed, self._sources.typed()
        if now == before:
            return
        self._typed = now
        for reference in sorted(before.keys() - now.keys()):
            self._client.event("loadedSource", reason="removed", source=before[reference])
        for reference in sorted(now.keys() - before.keys()):
            self._client.event("loadedSource", reason="new", source=now[reference])
        for reference in before.keys() ^ now.keys():
            for requested in self._sets.get(reference, ()):
                self._remove(requested.points)
                self._place(requested)
        for requested in self._sets.get("function", ()):
            if not (requested.points or requested.is_deleted):
                self._place(requested)  # It may have been defined now.
        self.report_changes()

    def hit(self, numbers: Sequence[int]) -> dict[int, Kind]:
        """The editor's breakpoints, by id, that stand for the session's of these numbers."""
        hit = (one for one in self._all() if any(point.number in numbers for point in one.points))
        return {requested.id: requested.kind for requested in hit}

    def locations(self, arguments: Arguments) -> Json:
        sources, given = self._sources, arguments.object("source")
        line = arguments.required("line", int)
        first, last = sources.our_line(line), sources.our_line(arguments.count("endLine") or line)
        column, end_column = arguments.count("column"), arguments.optional("endColumn", int)
        try:
            source = sources.find(given)
        except CommandError:
            return {"breakpoints": []}
        start = (source.name, first, sources.our_column(source, first, column))
        end = (source.name, last + 1, 0)
        if end_column is not None:
            end = (source.name, last, sources.our_column(source, last, end_column) + 1)
        tokens = self._session.places.tokens(source.name)
        inside = tokens[bisect_left(tokens, start) : bisect_right(tokens, end)]
        return {"breakpoints": [sources.range_of(span) for span in inside[:_MOST_LOCATIONS]]}

    def _all(self) -> list[_Requested]:
        return [requested for group in self._sets.values() for requested in group]

    def _remove(self, points: Sequence[Breakpoint]) -> None:
        for point in set(points).intersection(self._session.breakpoints):
            self._session.breakpoints.remove(point)

    def _described(self, requested: _Requested) -> Json:
        point = requested.points[0] if requested.points else None
        problem = requested.problem
        if point:
            problem = point.problem if point.enabled else "it was disabled in the debug console"
        if problem:
            failure = {"reason": "failed", "message": visible(problem)}
            return {"id": requested.id, "verified": False, **failure}
        span = point.place.spans[0] if point and point.place and point.place.spans else None
        return {"id": requested.id, "verified": True, **self._sources.located(span)}

    def _place(self, requested: _Requested) -> None:
        requested.points, requested.problem, given = [], "", requested.given
        try:
            if not self._launch.debugs:
                raise CommandError("the program was started without debugging")
            condition, hits = given.text("condition").strip(), given.text("hitCondition").strip()
            test = self._session.evaluator().checked(condition) if condition else None
            rule = HitRule.parse(hits) if hits else None
            requested.points = requested.place(given)
            for point in requested.points:
                point.condition, point.hits = test, rule
        except CommandError as error:
            requested.problem = str(error)

    def _add(self, place: Place, text: str = "") -> list[Breakpoint]:
        template = Template.checked(text, self._session.evaluator()) if text else None
        point = Breakpoint("log" if template else "break", place, template=template)
        self._session.breakpoints.add(point)
        return [point]

    def _in_source(self, named: Arguments, given: Arguments) -> list[Breakpoint]:
        sources, places = self._sources, self._session.places
        source, line = sources.find(named), sources.our_line(given.required("line", int))
        if (column := given.optional("column", int)) is not None:
            column = sources.our_column(source, line, column)
        place = places.find(places.spelling(source.name, line, column))
        return self._add(place, given.text("logMessage"))

    def _at_function(self, given: Arguments) -> list[Breakpoint]:
        return self._add(self._session.places.find(given.required("name", str).strip()))

    def _at_instruction(self, given: Arguments) -> list[Breakpoint]:
        byte = byte_at(given.required("instructionReference", str)) + given.offset("offset")
        address, inside = divmod(byte, instruction_bytes(self._session))
        if inside or address < 0:
            raise CommandError("no instruction begins there")
        return self._add(self._session.places.find(f"*0x{address:X}"))

    def _on_data(self, given: Arguments) -> list[Breakpoint]:
        session, access = self._session, given.text("accessType") or "write"
        thread, _, expression = given.required("dataId", str).partition(":")
        if access not in _WATCHES or not (thread.isdecimal() and len(thread) < 10):
            raise CommandError("`dataId` and `accessType` must come from `dataBreakpointInfo`")
        if int(thread) >= session.machine.thread_count():
            raise CommandError("its thread does not exist at this step")
        points: list[Breakpoint] = []
        focus, session.focus = session.focus, int(thread)
        try:
            for name in _WATCHES[access]:
                reply = commands.named(name).handler(session, expression)
                assert isinstance(reply, Reply)
                points.append(session.breakpoints[reply.result])
        except CommandError:
            self._remove(points)
            raise
        finally:
            session.focus = focus
        return points
