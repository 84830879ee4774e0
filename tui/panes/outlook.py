"""The line under the source: what the next token will do, or what is wrong."""

from collections.abc import Iterator, Sequence

from rich.style import Style
from rich.text import Text

from ...debugger import Session
from ...languages import Diagnostic, MemoryRow
from ...themes import Palette
from ..text import key_hints, line

_LONGEST_SUMMARY = 200
_ROWS_DISASSEMBLED = 3


def outlook(session: Session, colours: Palette) -> Text:
    timeline = session.timeline
    if timeline.ended and timeline.fault:
        way_back = key_hints(colours, ("S", "step back"), ("F", "back out"), ("e", "edit"))
        return Text("\n").join([_problem(timeline.fault, colours), way_back])
    effect = session.machine.effect()
    if effect is None:
        way_back = key_hints(colours, ("S", "step back"), ("r", "restart"))
        return line(("■ finished  ", colours.success)) + way_back
    token, _, rest = effect.summary[:_LONGEST_SUMMARY].partition(" ")
    text = line((f"▶ {token} ", colours.changed), (rest, colours.text))
    text.highlight_regex(r"\( .*?--.*? \)", colours.muted)
    position = session.machine.position()
    if (
        position
        and session.span is None
        and (code := session.machine.memory(position.address, _ROWS_DISASSEMBLED))
    ):
        return Text("\n").join([*_disassembly(session, code, colours), text])
    return text


def _disassembly(session: Session, code: Sequence[MemoryRow], colours: Palette) -> Iterator[Text]:
    address = session.program.format_address
    yield line((f"! no source at {address(code[0].address)}; memory there holds", colours.warning))
    for row in code:
        yield line(
            (f"  {address(row.address)}  {row.value.text}  ", colours.muted),
            (row.instruction, colours.text),
        )


def edit_outlook(diagnostics: Sequence[Diagnostic], cursor_line: int, colours: Palette) -> Text:
    """The problem nearest the cursor, errors first."""
    if not diagnostics:
        return line(("✓ no problems found", colours.success))
    nearest = min(
        diagnostics,
        key=lambda one: (
            one.severity != "error",
            abs(one.span.line - cursor_line) if one.span else 0,
        ),
    )
    place = f"line {nearest.span.line}: " if nearest.span else ""
    others = f" (and {len(diagnostics) - 1:,} more)" * (len(diagnostics) > 1)
    return _problem(nearest._replace(message=place + nearest.message + others), colours)


def _problem(problem: Diagnostic, colours: Palette) -> Text:
    sign = "✗" if problem.severity == "error" else "!"
    style = colours.severity(problem.severity) + Style(bold=True)
    lines = [line((f"{sign} {problem.message}", style))]
    if problem.suggestion:
        lines.append(line((problem.suggestion, colours.text)))
    return Text("\n").join(lines)
