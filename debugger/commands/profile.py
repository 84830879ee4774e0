"""The `profile` command."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from ...languages import Program
from ...languages.contract.diagnostics import quoted
from ...languages.phrases import cut
from ..analysis.profile import Profile, measure
from ..analysis.profile_table import Entry, bar, range_label, share, tables
from ..replies import CommandError, Reply, Work
from .arguments import count
from .columns import columns

if TYPE_CHECKING:
    from ..session import Session

_USUAL_ROWS = 10
_RANGES_A_ROW = 4
_BAR_WIDTH = 10
_LONGEST_CODE = 36


def profile(session: "Session", argument: str) -> Work[Reply]:
    if argument == "off":
        session.profile = None
        return Reply("the profile is put away")
    if argument and not argument[0].isdigit():
        raise CommandError(f"`profile` takes a number of rows or `off`, not {quoted(argument)}")
    rows, timeline = count(argument, _USUAL_ROWS), session.timeline
    steps = timeline.step or timeline.furthest
    if not steps:
        raise CommandError("nothing has run yet; `continue` or `step` first, then `profile`")
    found = yield from measure(session.program, timeline, steps, piped=session.piped)
    session.profile = found
    if steps == timeline.furthest and timeline.ending:
        extent = "the whole run"
    else:
        extent = "the run so far" if timeline.step else "the furthest reached"
    parts = [
        f"profile of steps 0 to {steps:,}, {extent}",
        *(
            _table(title, entries, rows, steps)
            for title, entries in tables(found, session.program).items()
        ),
        _never_ran(found, session.program, rows * _RANGES_A_ROW),
    ]
    return Reply("\n\n".join(parts), _result(found))


def _table(title: str, entries: Sequence[Entry], most: int, total: int) -> str:
    shown = entries[:most]
    numbers = [
        ("steps", "share", "" if shown[0].runs is None else "runs"),
        *(
            (f"{one.steps:,}", share(one.steps, total), "" if one.runs is None else f"{one.runs:,}")
            for one in shown
        ),
    ]
    widths = [max(map(len, column)) for column in zip(*numbers, strict=True)]
    heading, *figures = ([*map(str.rjust, row, widths)] for row in numbers)
    rows = [
        (
            one.label,
            *cells,
            bar(one.steps, shown[0].steps, _BAR_WIDTH),
            cut(one.code, _LONGEST_CODE),
        )
        for one, cells in zip(shown, figures, strict=True)
    ]
    table = columns([(title, *heading, "", ""), *rows])
    if len(entries) > most:
        return f"{table}\nand {len(entries) - most:,} more; `profile {len(entries)}` shows them"
    return table


def _never_ran(profile: Profile, program: Program, most: int) -> str:
    if not profile.never_ran:
        return "every line ran"
    listed = ", ".join(range_label(program, lines) for lines in profile.never_ran[:most])
    hidden = len(profile.never_ran) - most
    noun = "lines" if len(profile.idle) > 1 else "line"
    return f"never ran: {noun} {listed}" + (f" and {hidden:,} more ranges" if hidden > 0 else "")


def _result(profile: Profile) -> dict[str, Any]:
    return {
        "steps": profile.steps,
        "lines": [
            {"file": span.file, "line": span.line, "steps": steps, "runs": runs}
            for span, steps, runs in profile.lines
        ],
        "words": [
            {"word": one.name, "steps": one.steps, "bundled": one.bundled} for one in profile.words
        ],
        "never_ran": [
            {"file": span.file, "first": span.line, "last": last}
            for span, last in profile.never_ran
        ],
    }
