"""Threads, frames, variables and expressions."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import count, islice

from ..debugger import Session
from ..debugger.analysis.trace import last_token
from ..debugger.expressions.assignment import Assignment, store
from ..debugger.expressions.evaluation import Evaluator, Expression, describe_cell
from ..debugger.replies import CommandError
from ..languages import Frame, Value, Variable
from ..languages.contract.ability_checks import is_assembly
from ..languages.contract.diagnostics import quoted
from ..languages.phrases import counted
from ..languages.reporting.frames import is_bundled
from ..languages.reporting.report import fault_report
from ..languages.visible import visible
from .addresses import instruction_bytes, reference_to
from .arguments import Arguments
from .client import Client
from .framing import Json
from .paging import Group, ItemCounter
from .sources import Sources

_MOST_THREADS = 200
_MOST_THREADS_SEARCHED = 20_000
_MOST_FRAMES = 10_000
_ROWS_UNASKED = 1000
_MOST_ROWS = 100_000
_READ_ONLY: Json = {"presentationHint": {"attributes": ["readOnly"]}}


def _numbered(values: Sequence[Value], start: int) -> list[Variable]:
    return [Variable(str(index), value) for index, value in enumerate(values, start)]


class Inspection:
    """Frame ids and variable references are never used twice, so a stale one is an error."""

    def __init__(self, client: Client, session: Session) -> None:
        self._client = client
        self._session = session
        self._numbers = count(1)
        self._frame_threads: dict[int, int] = {}
        self._frame_ids: dict[tuple[int, int], int] = {}
        self._groups: dict[int, Group] = {}
        self._stopped_thread = 0

    def expire(self, stopped_thread: int) -> None:
        self._frame_threads, self._frame_ids, self._groups = {}, {}, {}
        self._stopped_thread = stopped_thread

    # Threads and frames.

    def thread_of(self, arguments: Arguments) -> int:
        number = arguments.required("threadId", int)
        if not 1 <= number <= self._session.machine.thread_count():
            raise CommandError(f"there is no thread with the id {number} at this step")
        return number - 1

    def threads(self, _: Arguments) -> Json:
        machine = self._session.machine
        total = machine.thread_count()
        shown = range(total)
        if total > _MOST_THREADS:
            searched = range(min(total, _MOST_THREADS_SEARCHED))
            live = (one for one in searched if machine.thread(one).state != "done")
            stopped = min(self._stopped_thread, total - 1)
            shown = sorted({stopped, *islice(live, _MOST_THREADS - 1)})
        return {"threads": [{"id": one + 1, "name": self._thread_name(one)} for one in shown]}

    def _thread_name(self, number: int) -> str:
        thread = self._session.machine.thread(number)
        if thread.state == "ready" or self._session.machine.thread_count() == 1:
            return visible(thread.name)
        return visible(f"{thread.name} ({thread.detail or thread.state})")

    def stack_trace(self, arguments: Arguments) -> Json:
        machine, thread = self._session.machine, self.thread_of(arguments)
        start = arguments.count("startFrame")
        end = min(start + (arguments.count("levels") or _ROWS_UNASKED), _MOST_FRAMES)
        frames = list(machine.frames(thread, end))
        total = len(frames)
        if total == end:
            total = max(total, min(machine.call_depth(thread) + 1, _MOST_FRAMES))
        position = machine.position()
        if frames and position and position.thread == thread:
            frames[0] = frames[0]._replace(address=position.address)
        if not frames and thread == self._stopped_thread:
            frames, total = [self._after_the_end()], 1
        sources = Sources.of(self._client, self._session)
        page = list(enumerate(frames))[start:]
        shown = [self._frame(sources, thread, level, frame) for level, frame in page]
        is_cut = end == _MOST_FRAMES or not arguments.count("levels")
        if shown and is_cut and len(frames) == end <= (depth := machine.call_depth(thread)):
            rest = Frame(f"… {counted(depth + 1 - end, 'more call')}", None)
            shown.append(self._frame(sources, thread, end, rest) | {"presentationHint": "label"})
        return {"stackFrames": shown, "totalFrames": total}

    def _after_the_end(self) -> Frame:
        """A thread needs a frame for the editor to show its stack."""
        if self._session.machine.live_thread_count():
            return Frame("(this thread has ended)", None)
        return Frame("(end of the program)", last_token(self._session))

    def _frame(self, sources: Sources, thread: int, level: int, frame: Frame) -> Json:
        number = self._frame_ids.setdefault((thread, level), next(self._numbers))
        self._frame_threads[number] = thread
        shown: Json = {"id": number, "name": visible(frame.name), "line": 0, "column": 0}
        if frame.address is not None:
            byte = frame.address * instruction_bytes(self._session)
            shown["instructionPointerReference"] = reference_to(byte)
        shown |= sources.located(frame.span)
        if is_bundled(self._session.program, frame.span) and self._session.stop.reason == "fault":
            # Editors then open the user's own call, where the fault is reported.
            shown["source"]["presentationHint"] = "deemphasize"
        return shown

    def exception_info(self, _: Arguments) -> Json:
        session, fault = self._session, self._session.fault
        if not fault or session.stop.reason not in ("fault", "deadlock"):
            raise CommandError("the program is not stopped at a fault")
        report = fault_report(fault, session.program.sources, session.machine)
        return {
            "exceptionId": session.stop.reason,
            "description": visible(fault.message),
            "breakMode": "always",
            "details": {"message": visible(fault.message), "stackTrace": report},
        }

    # Variables.

    def scopes(self, arguments: Arguments) -> Json:
        arguments.required("frameId", int)
        machine, thread = self._session.machine, self.evaluator(arguments).thread

        def stack(start: int, most: int) -> list[Variable]:
            return [
                Variable(f"stack[{index}]", value, machine.stack_cell(thread, index))
                for index, value in enumerate(machine.stack(thread, start, most), start)
            ]

        def mail(start: int, most: int) -> list[Variable]:
            return _numbered(machine.mailbox(thread, start + most)[start:], start)

        def named(rows: Callable[[], Sequence[Variable]], size: int) -> Group:
            def page(start: int, most: int) -> Sequence[Variable]:
                return rows()[start : start + most]

            return Group(thread, page, size, indexed=False)

        def variables(index: int) -> list[Variable]:
            return [row for one in machine.scopes(thread)[index:][:1] for row in one.variables]

        scopes = [self._scope("Stack", Group(thread, stack, machine.stack_depth(thread)))]
        for index, one in enumerate(machine.scopes(thread)[:_MOST_THREADS]):
            title = one.title[:1].upper() + one.title[1:]
            scopes.append(self._scope(title, named(partial(variables, index), len(one.variables))))
        if registers := machine.registers():
            scope = self._scope("Registers", named(machine.registers, len(registers)))
            # Editors unfold the first scope.
            place = 0 if is_assembly(self._session.program, machine) else len(scopes)
            scopes.insert(place, scope | {"presentationHint": "registers"})
        if waiting := machine.thread(thread).mail:
            scopes.append(self._scope("Mailbox", Group(thread, mail, waiting)))
        return {"scopes": scopes}

    def _scope(self, name: str, group: Group) -> Json:
        return {"name": visible(name), "expensive": False, **self._reference(group)}

    def _reference(self, group: Group) -> Json:
        self._groups[number := next(self._numbers)] = group
        shown: Json = {"variablesReference": number}
        if group.length is not None:
            shown["indexedVariables" if group.indexed else "namedVariables"] = group.length
        return shown

    def _group(self, arguments: Arguments) -> Group:
        if group := self._groups.get(arguments.required("variablesReference", int)):
            return group
        raise CommandError("there is no such `variablesReference`; they expire with each move")

    def variables(self, arguments: Arguments) -> Json:
        group, start = self._group(arguments), min(arguments.count("start"), 2**30)
        if arguments.text("filter") == ("named" if group.indexed else "indexed"):
            return {"variables": []}
        wanted, counter = arguments.count("count"), ItemCounter(self._session.machine)
        rows, rest = group.page(start, min(wanted or _ROWS_UNASKED, _MOST_ROWS))
        shown = [self._variable(row, group.thread, counter) for row in rows]
        if rest and len(rows) != wanted:
            more = "more" if rest.length is None else f"{rest.length:,} more"
            shown.append({"name": "…", "value": more, **self._reference(rest), **_READ_ONLY})
        return {"variables": shown}

    def _variable(self, row: Variable, thread: int, counter: ItemCounter) -> Json:
        shown = {"name": visible(row.name), **self._value(row.value, thread, counter=counter)}
        return shown | ({"evaluateName": self._expression_for(row)} if row.cell else _READ_ONLY)

    def _expression_for(self, row: Variable) -> str:
        assert row.cell
        is_slot = row.name.startswith("stack[")
        return row.name if is_slot else describe_cell(row.cell, self._session.program)

    def _value(
        self, value: Value, thread: int, key: str = "value", counter: ItemCounter | None = None
    ) -> Json:
        session, handle = self._session, value.handle
        shown: Json = {key: visible(value.text), "variablesReference": 0}
        if value.note:
            shown["type"] = visible(value.note)
        if handle is not None:

            def items(start: int, most: int) -> list[Variable]:
                return _numbered(session.machine.items(handle, start, most), start)

            length = (counter or ItemCounter(session.machine)).length(handle)
            shown |= self._reference(Group(thread, items, length))
        if value.number is not None and session.program.has_memory(value.number):
            shown["memoryReference"] = reference_to(value.number * session.program.word_bytes)
        return shown

    def _row(self, arguments: Arguments) -> tuple[Variable, int]:
        group, name = self._group(arguments), arguments.required("name", str)
        digits = name.removeprefix("stack[").removesuffix("]")
        is_index = group.indexed and digits.isdecimal() and len(digits) < 10
        rows = group.fetch(int(digits), 1) if is_index else group.fetch(0, _MOST_ROWS)
        if row := next((row for row in rows if visible(row.name) == name), None):
            return row, group.thread
        raise CommandError(f"there is no variable {quoted(name)} here")

    # Expressions.

    def evaluator(self, arguments: Arguments) -> Evaluator:
        """For the thread of `frameId`, or else the one in view."""
        evaluator = self._session.evaluator()
        if (frame := arguments.optional("frameId", int)) is None:
            return evaluator
        if frame not in self._frame_threads:
            raise CommandError("there is no such `frameId`; they expire with each move")
        return evaluator._replace(thread=self._frame_threads[frame])

    def evaluate(self, arguments: Arguments) -> Json:
        evaluator = self.evaluator(arguments)
        value = evaluator.value(Expression.parse(arguments.required("expression", str)).tree)
        return self._value(value, evaluator.thread, "result")

    def set_variable(self, arguments: Arguments) -> Json:
        row, thread = self._row(arguments)
        if (cell := row.cell) is None:
            raise CommandError(f"{quoted(row.name)} cannot be set")
        evaluator = self._session.evaluator()._replace(thread=thread)
        new = evaluator.value(Expression.parse(arguments.required("value", str)).tree)
        return self._value(self._session.edit(lambda _: store(evaluator, cell, new)), thread)

    def set_expression(self, arguments: Arguments) -> Json:
        evaluator = self.evaluator(arguments)
        sides = (Expression.parse(arguments.required(one, str)) for one in ("expression", "value"))
        assignment = Assignment(*sides)
        value = self._session.edit(lambda _: assignment.carry_out(evaluator))
        return self._value(value, evaluator.thread)

    def data_breakpoint_info(self, arguments: Arguments) -> Json:
        evaluator, text = self.evaluator(arguments), arguments.required("name", str)
        try:
            if arguments.count("variablesReference"):
                row, thread = self._row(arguments)
                if not row.cell:
                    raise CommandError(f"{quoted(text)} cannot be watched")
                evaluator, text = evaluator._replace(thread=thread), self._expression_for(row)
            tree = evaluator.checked(text).tree
            cell = None if text == "top" or text.startswith("stack[") else evaluator.cell(tree)
        except CommandError as error:
            return {"dataId": None, "description": visible(str(error))}
        return {
            "dataId": f"{evaluator.thread}:{text}",
            "description": visible(text),
            "accessTypes": ["write", "read", "readWrite"] if cell else ["write"],
        }
