"""Draws rows of memory, with as many columns as the width allows."""

from collections.abc import Mapping, Sequence

from rich.text import Text

from ....debugger import Session
from ....debugger.analysis.memory_accesses import Access
from ....languages import Cell, MemoryRow, Region
from ....themes import Palette
from ...text import line
from ..cells import WATCHED, operands, readings, watched_cells

_POINTER_WIDTH, _LABEL_WIDTH, _READING_WIDTH, _MEANING_WIDTH = 3, 8, 6, 18
_MOST_NOTE_ROWS = 2
_WIDTH_FOR_LABELS, _ROOM_FOR_SOURCE = 34, 30


def pointing_registers(session: Session) -> dict[str, int]:
    """The registers that hold an address, with that address. Where some are machine words, the
    others are flags."""
    registers = session.machine.registers()
    words = [one for one in registers if one.value.signed is not None]
    return {
        one.name: one.value.number
        for one in words or registers
        if one.value.number is not None and session.program.has_memory(one.value.number)
    }


def heading_rows(region: Region, width: int) -> list[Region]:
    """The heading, then any of its note that does not fit there, in regions without a name."""
    if not region.note or len(f"── {region.name} {region.note}") <= width:
        return [region]
    clauses = region.note.replace(", ", ",\n").split("\n")[:_MOST_NOTE_ROWS]
    return [region._replace(note=""), *(region._replace(name="", note=one) for one in clauses)]


def region_heading(region: Region, width: int, colours: Palette) -> Text:
    if not region.name:
        return line((f"   {region.note}", colours.muted))
    heading = line(
        ("── ", colours.faint),
        (f"{region.name} ", colours.muted if region.dimmed else colours.jump),
        (f"{region.note} " if region.note else "", colours.muted),
    )
    return heading + line(("─" * (width - heading.cell_len), colours.faint))


def draw_cells(
    session: Session,
    cells: Sequence[tuple[MemoryRow, Region]],
    accesses: Mapping[int, Access],
    width: int,
    colours: Palette,
) -> list[Text]:
    program, rows = session.program, [row for row, _ in cells]
    addresses = [program.format_address(row.address) for row in rows]
    address_width = max(map(len, addresses), default=0)
    value_width = max((len(row.value.text) for row in rows), default=0)
    longest_label = max((len(row.label) for row in rows), default=0)
    label_width = min(longest_label, max(_LABEL_WIDTH, width // 6))
    position, read, watched = session.machine.position(), operands(session), watched_cells(session)
    pointers = pointing_registers(session)
    drawn: list[Text] = []
    for (row, region), address in zip(cells, addresses, strict=True):
        cell, access = Cell("memory", row.address), accesses.get(row.address)
        is_next = bool(row.instruction and position and row.address == position.address)
        sign, style = {
            "write": ("w", colours.write),
            "read": ("r", colours.read),
            None: (" ", colours.muted if region.dimmed else colours.text),
        }[access]
        text = line()
        if pointers:
            names = [name for name, target in pointers.items() if target == row.address]
            text += _pointer(names, is_next, colours)
        text += line(
            (WATCHED if cell in watched else " ", colours.breakpoint),
            (f"{address:>{address_width}} ", colours.changed if is_next else colours.muted),
        )
        if label_width and width >= _WIDTH_FOR_LABELS:
            label = line((row.label, colours.primary))
            label.truncate(label_width, overflow="ellipsis", pad=True)
            text += label + " "
        text += line(
            (sign, style),
            ("▸" if cell in read else " ", colours.read),
            (f"{row.value.text:>{value_width}} ", style),
        )
        text += _meaning(session, row, is_next, width - text.cell_len, colours)
        drawn.append(text)
    return drawn


def _pointer(names: Sequence[str], is_next: bool, colours: Palette) -> Text:
    if is_next:
        return line(("▶".rjust(_POINTER_WIDTH), colours.accent))
    name = f"{names[0]}{'+' if len(names) > 1 else '→'}" if names else ""
    return line((name[:_POINTER_WIDTH].rjust(_POINTER_WIDTH), colours.jump))


def _meaning(session: Session, row: MemoryRow, is_next: bool, room: int, colours: Palette) -> Text:
    """Code is shown as an instruction, and anything else first as data. The source follows."""
    with_source = row.span and room >= _ROOM_FOR_SOURCE
    if row.instruction and (is_next or session.places.span_at(row.address)):
        text = line((row.instruction, colours.changed if is_next else colours.text))
    else:
        signed, rest = readings(row.value, _MEANING_WIDTH if with_source else room)
        text = line(
            (f"{signed:>{_READING_WIDTH}} " if signed else "", colours.muted),
            (rest, colours.jump if signed else colours.muted),
        )
        # Without source, nothing says that it is not code.
        guess = line((row.instruction, colours.faint))
        says_more = row.value.number and not rest and row.value.text not in row.instruction
        if says_more and not row.span and (text + guess).cell_len <= room:
            text += guess
    if with_source:
        text.truncate(_MEANING_WIDTH, overflow="ellipsis", pad=True)
        text += line((f" {_source_line(session, row)}", colours.hint))
    return text


def _source_line(session: Session, row: MemoryRow) -> str:
    source = row.span and session.program.source(row.span.file)
    if not (source and row.span):
        return ""
    rest = source.lines[row.span.line - 1][row.span.column - 1 :]
    return f"{row.span.line}: {' '.join(rest.split())}"
