"""Draws rows of threads, with as many columns as the width allows."""

from collections.abc import Sequence

from rich.style import Style
from rich.text import Text

from ....debugger import Session
from ....languages import Machine, Thread
from ....languages.contract.ability_checks import FORKING, supports
from ....themes import Palette
from ...driver.threads import chosen, sign_of
from ...text import line, short_place
from .fork_tree import Branch

_LONGEST_NAME, _LONGEST_VALUE = 12, 8
_MESSAGES_SHOWN = 3
_ROOMY = 56


def draw_threads(
    session: Session, branches: Sequence[Branch], width: int, colours: Palette
) -> list[Text]:
    roomy = width >= _ROOMY
    table = [_cells(session, branch, colours, roomy=roomy) for branch in branches]
    widths = [max(cell.cell_len for cell in column) for column in zip(*table, strict=True)]
    drawn: list[Text] = []
    for branch, cells in zip(branches, table, strict=True):
        row = line()
        while not roomy and not cells[-1]:
            cells.pop()  # Its room goes to what the thread waits for.
        for cell, room in zip(cells, widths, strict=False):
            if room:
                row += cell + Text(" " * (room - cell.cell_len + 1 + roomy))
        row += _condition(branch.thread, width - row.cell_len, colours)
        if branch.thread.id == session.thread:
            row.pad_right(max(0, width - row.cell_len))
            row.stylize_before(colours.next_line)
        else:
            row.rstrip()
        drawn.append(row)
    return drawn


def _cells(session: Session, branch: Branch, colours: Palette, *, roomy: bool) -> list[Text]:
    machine, thread = session.machine, branch.thread
    colour, ended = colours.thread(thread.id), thread.state == "done"
    sign = sign_of(session, thread)
    name = line((thread.name, colour + Style(bold=thread.id == session.thread)))
    name.truncate(_LONGEST_NAME, overflow="ellipsis")
    numbered = roomy and not supports(session.program, FORKING)
    top = line(*((value.text, colours.text) for value in machine.stack(thread.id, 0, 1)))
    top.truncate(_LONGEST_VALUE, overflow="ellipsis")
    head = line(
        (branch.guides, colours.faint),
        (f"{sign} ", colours.faint if ended else colour),
        (f"{thread.id} " * numbered, colours.muted),
    )
    is_chosen = thread.id == chosen(session)
    return [
        head + name + line(("+" * branch.folded, colours.muted), ("◂" * is_chosen, colour)),
        line((short_place(thread.span, session.sources[0].name), colours.muted)),
        line(("[", colours.faint)) + top + line(("]", colours.faint)) if top else top,
        _mail(machine, thread, _MESSAGES_SHOWN if roomy else 1, colours),
    ]


def _mail(machine: Machine, thread: Thread, most: int, colours: Palette) -> Text:
    if not thread.mail:
        return line()
    oldest = line((" ".join(one.text for one in machine.mailbox(thread.id, most)), colours.text))
    if thread.mail > most:
        oldest.append("…", colours.muted)
    oldest.truncate(most * _LONGEST_VALUE // 2 + 1, overflow="ellipsis")
    return line((f"✉ {thread.mail:,}: ", colours.jump)) + oldest


def _condition(thread: Thread, room: int, colours: Palette) -> Text:
    """The detail if most of it fits, else the state if that does. The sign says it anyway."""
    style = colours.warning if thread.state == "blocked" else colours.muted
    if thread.detail and room >= len(thread.detail) * 2 // 3:
        return line((thread.detail, style))
    return line((thread.state if room >= len(thread.state) else "", style))
