"""Draws a screen as an SVG that needs no particular font.

Rich's own export links a web font, and leaves gaps in borders without it. Here lines and blocks
are shapes, and each word is pinned to its cells.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from html import escape
from itertools import groupby
from typing import NamedTuple

from rich.cells import cell_len
from rich.style import Style
from textual.strip import Strip

_WIDTH, _HEIGHT, _BASELINE, _MARGIN = 9, 20, 15, 12
_FONTS = "'DejaVu Sans Mono',Menlo,Consolas,monospace"
# From the top left corner of the cell.
_LINES = {
    "│": "m4.5 0v20",
    "╭": "m4.5 20v-5.5q0-4.5 4.5-4.5",
    "╮": "m4.5 20v-5.5q0-4.5-4.5-4.5",
    "╰": "m4.5 0v5.5q0 4.5 4.5 4.5",
    "╯": "m4.5 0v5.5q0 4.5-4.5 4.5",
    "├": "m4.5 0v20m0-10h4.5",
    "┤": "m4.5 0v20m0-10h-4.5",
    "└": "m4.5 0v10h4.5",
}
# Left, top, width and height, in eighths of the cell.
_BLOCKS = {
    **{block: (0, 8 - n, 8, n) for n, block in enumerate("▁▂▃▄▅▆▇█", 1)},
    **{block: (0, 0, n, 8) for n, block in enumerate("▏▎▍▌▋▊▉", 1)},
    "▀": (0, 0, 8, 4),
    "━": (0, 3.4, 8, 1.2),
    "╸": (0, 3.4, 4, 1.2),
}
_PIECE = re.compile(r"[!-~]+|(─)+|\S")


class _Run(NamedTuple):
    x: int
    width: int
    text: str
    ink: str
    paper: str
    style: Style


def _runs(strip: Strip, background: str) -> Iterator[_Run]:
    x = 0
    for text, style, _ in strip.simplify():
        style = style or Style()
        ink, paper = (
            colour.get_truecolor().hex if colour else background
            for colour in (style.color, style.bgcolor)
        )
        if style.reverse:
            ink, paper = paper, ink
        width = cell_len(text) * _WIDTH
        yield _Run(x, width, text, ink, paper, style)
        x += width


def _box(x: float, y: float, width: float, height: float) -> str:
    return f"M{x:g} {y:g}h{width:g}v{height:g}h{-width:g}z"


def _word(text: str, x: int, y: int, run: _Run) -> str:
    classes = "b " * bool(run.style.bold) + "i" * bool(run.style.italic)
    emphasis = f' class="{classes.strip()}"' if classes else ""
    length = f' textLength="{len(text) * _WIDTH}"' if len(text) > 1 else ""
    place = f'x="{x}" y="{y + _BASELINE}"{length}'
    return f'<text {place} fill="{run.ink}"{emphasis}>{escape(text)}</text>'


def draw(strips: Sequence[Strip], background: str, title: str) -> str:
    papers, blocks, lines = (defaultdict[str, str](str) for _ in range(3))
    words: list[str] = []
    for row, strip in enumerate(strips):
        y, runs = row * _HEIGHT, list(_runs(strip, background))
        for paper, group in groupby(runs, key=lambda run: run.paper):
            alike = list(group)
            papers[paper] += _box(alike[0].x, y, sum(run.width for run in alike), _HEIGHT)
        for run in runs:
            if run.style.underline:
                blocks[run.ink] += _box(run.x, y + _BASELINE + 2, run.width, 1)
            for found in _PIECE.finditer(run.text):
                text, x = found[0], run.x + cell_len(run.text[: found.start()]) * _WIDTH
                if found[1]:
                    lines[run.ink] += f"M{x} {y + _HEIGHT // 2}h{len(text) * _WIDTH}"
                elif text in _LINES:
                    lines[run.ink] += f"M{x} {y}{_LINES[text]}"
                elif text in _BLOCKS:
                    left, top, across, down = (eighths / 8 for eighths in _BLOCKS[text])
                    corner = (x + left * _WIDTH, y + top * _HEIGHT)
                    blocks[run.ink] += _box(*corner, across * _WIDTH, down * _HEIGHT)
                else:
                    words.append(_word(text, x, y, run))
    width = strips[0].cell_length * _WIDTH + 2 * _MARGIN
    height = len(strips) * _HEIGHT + 2 * _MARGIN
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}"'
        f' width="{width}" height="{height}" font-family="{_FONTS}" font-size="14.95">',
        f"<title>{escape(title)}</title>",
        "<style>.b{font-weight:bold}.i{font-style:italic}</style>",
        f'<rect width="{width}" height="{height}" rx="10" fill="{background}"/>',
        f'<g transform="translate({_MARGIN} {_MARGIN})">',
        *(
            f'<path fill="{colour}" shape-rendering="crispEdges" d="{path}"/>'
            for colour, path in (*papers.items(), *blocks.items())
        ),
        *(
            f'<path fill="none" stroke="{colour}" stroke-width="1.3" d="{path}"/>'
            for colour, path in lines.items()
        ),
        *words,
        "</g></svg>\n",
    ]
    return "\n".join(parts)
