"""The line under the source: what the next token will do, or what is wrong."""

import os
from collections.abc import Iterator, Sequence

from rich.cells import cell_len
from rich.style import Style
from rich.text import Text
from textual.widgets import Static

from ...debugger import Session
from ...debugger.analysis.watch_cause import watch_cause
from ...languages import Diagnostic, MemoryRow, Thread
from ...languages.contract.machine import Status
from ...languages.visible import visible
from ...themes import Palette
from ..driver import Driver
from ..driver.threads import STATE_SIGNS, has_threads, live_nearby, running_next
from ..text import key_hints, line, marked_prose, short_place
from .cells import WATCHED

_LONGEST_SUMMARY = 200
_ROWS_DISASSEMBLED = 3
_MOST_BLOCKED_NAMED = 4
_MOST_NOTES = 2


class PreviewLine(Static):
    def __init__(self) -> None:
        super().__init__(Text(), id="preview")
        self.auto_links = False

    def show(self, text: Text) -> bool:
        """Returns whether its height may change."""
        if text == self.content:
            return False
        rows, room = text.plain.split("\n"), self.size
        resizes = len(rows) != room.height or max(map(cell_len, rows)) > room.width
        self.update(text, layout=resizes)
        return resizes


def run_preview(
    driver: Driver,
    session: Session,
    problems: Sequence[Diagnostic],
    colours: Palette,
    *,
    modified: bool,
) -> Text:
    """Anything that the user should know first, and then what happens next."""
    rows: list[Text] = []
    main = session.sources[0].name
    if driver.errors:
        error = next((one for one in driver.errors if one.severity == "error"), driver.errors[0])
        mend = key_hints(colours, ("{edit}", "edit"))
        rows.append(_problem(_placed(error._replace(notes=(), suggestion=""), main), colours))
        rows.append(line(("This run is still of the old text.  ", colours.warning)) + mend)
    elif warnings := _warnings_to_show(driver, session, () if modified else problems):
        rows.append(_problem(_placed(warnings[0], main, others=len(warnings) - 1), colours))
    if driver.running:
        rows.append(key_hints(colours, ("{pause-or-continue}", "pauses")))
    else:
        test = session.opened_test
        if test and test.remark and test.step == session.step and not session.fault:
            rows.append(line((f"✗ {test.remark}", colours.error)))
        if blamed := watch_cause(session):
            cause = marked_prose(colours, visible(blamed.words))
            rows.append(line((f"{WATCHED} ", colours.breakpoint)) + cause)
        rows.append(_next_step(session, colours))
    if modified:
        rows.append(key_hints(colours, ("{save}", "puts your edits in the run")))
    elif session.earlier_input and not session.typed_input:
        rows.append(key_hints(colours, ("{rerun}", "replays the last input")))
    return Text("\n").join(rows)


def _warnings_to_show(
    driver: Driver, session: Session, problems: Sequence[Diagnostic]
) -> Sequence[Diagnostic]:
    """Before any move, all the `problems`. Then the new ones, or else those of the present line. A
    run that goes on may be spinning because of an old one. A fault has its own advice, and needs
    the rows."""
    if session.fault:
        return ()
    untried = not (session.furthest or driver.running)
    if new := [
        one for one in (problems if untried else driver.new_warnings) if one.severity == "warning"
    ]:
        return new
    if driver.running or not (span := session.span):
        return session.run_warnings if driver.running else ()
    return [
        one for one in problems or session.run_warnings if one.span and one.span[:2] == span[:2]
    ]


def _placed(problem: Diagnostic, main_file: str = "", others: int = 0) -> Diagnostic:
    span = problem.span
    place = f"line {span.line}: " if span else ""
    if span and main_file not in ("", span.file):
        place = f"{os.path.basename(span.file)}:{span.line}: "
    more = f" (and {others:,} more)" * (others > 0)
    return problem._replace(message=place + problem.message + more)


def _next_step(session: Session, colours: Palette) -> Text:
    running = running_next(session)
    if session.ended is Status.DEADLOCK:
        return Text("\n").join(_deadlock(session, colours))
    if fault := session.fault:
        if has_threads(session) and running is not None:
            name = session.machine.thread(running).name
            fault = fault._replace(message=f"{name}: {fault.message}")
        way_back = ("{back}", "step back"), ("{reverse-finish}", "back out"), ("{edit}", "edit")
        if session.machine.typed:
            way_back = ("{undo-code}", "undo the typed code"), way_back[0]
        return Text("\n").join([_problem(fault, colours), key_hints(colours, *way_back)])
    effect = session.machine.effect()
    if effect is None:
        hints = key_hints(colours, ("{back}", "step back"), ("{restart}", "restart"))
        ending = session.machine.exit_note() or "finished"
        return line((f"■ {ending}  ", colours.success)) + hints
    viewed = session.machine.thread(session.thread)
    if running is not None and running != viewed.id:
        return _waiting(session, viewed, running, colours)
    token, _, rest = effect.summary[:_LONGEST_SUMMARY].partition(" ")
    text = line(
        ("▶ ", colours.changed),
        (f"{viewed.name}: " * has_threads(session), colours.thread(viewed.id)),
        (f"{token} ", colours.changed),
        (rest, colours.text),
    )
    text.highlight_regex(r"\( .*?--.*? \)", colours.muted)
    sourceless = session.machine.position() if session.span is None else None
    if sourceless and (code := session.machine.memory(sourceless.address, _ROWS_DISASSEMBLED)):
        return Text("\n").join([*_disassembly(session, code, colours), text])
    return text


def _standing(session: Session, thread: Thread, colours: Palette) -> Text:
    """A thread that does not run next: its place and token, and what it waits for."""
    source = thread.span and session.program.source(thread.span.file)
    text = line((f"{STATE_SIGNS[thread.state]} {thread.name} ", colours.thread(thread.id)))
    if source and thread.span:
        text += line(
            (f"{short_place(thread.span, session.sources[0].name)} ", colours.muted),
            (f"{source.excerpt(thread.span)[:_LONGEST_SUMMARY]} ", colours.primary),
        )
    usual = {"ready": "waits for its turn", "blocked": "is blocked", "done": "has ended"}
    return text + line((thread.detail or usual[thread.state], colours.text))


def _waiting(session: Session, thread: Thread, running: int, colours: Palette) -> Text:
    first = line(
        (f"▶ {session.machine.thread(running).name}", colours.thread(running)),
        (" runs next  ", colours.muted),
    )
    hints = key_hints(colours, ("{all-threads}", "all threads"))
    return Text("\n").join([_standing(session, thread, colours), first + hints])


def _deadlock(session: Session, colours: Palette) -> Iterator[Text]:
    blocked = live_nearby(session)
    yield line(("✗ deadlock: no thread can go on", colours.error + Style(bold=True)))
    for thread in blocked[:_MOST_BLOCKED_NAMED]:
        yield _standing(session, thread, colours)
    if len(blocked) > _MOST_BLOCKED_NAMED:
        yield line(("  and more, in the Threads pane", colours.hint))
    way_out = ("{last-choice}", "go back, then"), ("{give-turn}", "switch turn")
    yield key_hints(colours, *way_out, ("{explore}", "explore"))


def _disassembly(session: Session, code: Sequence[MemoryRow], colours: Palette) -> Iterator[Text]:
    address = session.program.format_address
    yield line((f"! no source at {address(code[0].address)}; memory there holds", colours.warning))
    for row in code:
        yield line(
            (f"  {address(row.address)}  {row.value.text}  ", colours.muted),
            (row.instruction, colours.text),
        )


def edit_preview(diagnostics: Sequence[Diagnostic], cursor_line: int, colours: Palette) -> Text:
    """The problem nearest the cursor, errors first."""
    if not diagnostics:
        return line(("✓ no problems found", colours.success))

    def distance(one: Diagnostic) -> tuple[bool, int]:
        return one.severity != "error", abs(one.span.line - cursor_line) if one.span else 0

    nearest = min(diagnostics, key=distance)
    return _problem(_placed(nearest, others=len(diagnostics) - 1), colours)


def _problem(problem: Diagnostic, colours: Palette) -> Text:
    sign = "✗" if problem.severity == "error" else "!"
    style = colours.severity(problem.severity) + Style(bold=True)
    lines = [line((f"{sign} {problem.message}", style))]
    lines += (line((note, colours.text)) for note in problem.notes[:_MOST_NOTES])
    if problem.suggestion:
        lines.append(line((problem.suggestion, colours.text)))
    return Text("\n").join(lines)
