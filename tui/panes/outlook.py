"""The line under the source: what the next token will do, or what is wrong."""

from collections.abc import Sequence

from rich.style import Style
from rich.text import Text

from ...debugger import Session
from ...languages import Diagnostic
from ...themes import Palette
from ..text import key_hints, line

_LONGEST_SUMMARY = 200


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
    return text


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
