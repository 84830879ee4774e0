"""Turns stretches of a run, one a column, into the cells of lanes."""

from collections.abc import Callable, Collection, Mapping, Sequence
from itertools import filterfalse, groupby, pairwise

from rich.cells import cell_len
from rich.style import Style

from ...debugger.analysis.lanes import Lanes, Sign, Stretch
from ...languages.visible import visible
from ...themes import Palette
from ..text import Part

SIGNS = {"send": "↑", "receive": "↓", "schedule": "»"}
_SEND_AND_RECEIVE = "↕"
_SEVERAL = "≡"
_SHORTEST_NUMBERED_TURN = 4
_BOLD = Style(bold=True)


def columns(lanes: Lanes, first: int, last: int, cells: int) -> list[Stretch]:
    """Step `first` falls in the first column and `last` in the last, as on the timeline bar. A
    step that is wider than a column goes on in those after it, without its signs."""
    length, gaps = last - first, max(1, cells - 1)
    inner = [first - (1 - 2 * cell) * length // (2 * gaps) for cell in range(1, cells)]
    found: list[Stretch] = []
    for start, stop in pairwise([first, *inner, last + 1]):
        if start < stop:
            found.append(lanes.stretch(range(start, stop)))
        else:
            found.append(lanes.stretch(range(start - 1, start))._replace(signs=()))
    return found


def _sign(signs: Sequence[Sign], colours: Palette) -> Part | None:
    kinds = {sign.kind for sign in signs}
    if not kinds:
        return None
    if "schedule" in kinds:
        return SIGNS["schedule"], colours.title
    glyph = SIGNS[signs[0].kind] if len(kinds) == 1 else _SEND_AND_RECEIVE
    return glyph, colours.thread(signs[0].thread) + _BOLD


def _lane(
    stretches: Sequence[Stretch],
    runners: Sequence[Sequence[int]],
    holds: Callable[[int], bool],
    head: int,
    colours: Palette,
) -> list[Part]:
    cells: list[Part] = []
    for at, stretch in enumerate(stretches):
        if sign := _sign([one for one in stretch.signs if holds(one.thread)], colours):
            cells.append(sign)
        elif runners[at]:
            cells.append(("━" if at <= head else "─", colours.thread(runners[at][0])))
        else:
            cells.append(("│", colours.changed) if at == head else ("·", colours.faint))
    return cells


def own_lane(stretches: Sequence[Stretch], thread: int, head: int, colours: Palette) -> list[Part]:
    runners = [[thread] if thread in one.ran else [] for one in stretches]
    return _lane(stretches, runners, lambda other: other == thread, head, colours)


def folded_lane(
    stretches: Sequence[Stretch],
    apart: Collection[int],
    names: Mapping[int, str],
    head: int,
    colours: Palette,
) -> list[Part]:
    """All threads but those shown `apart`. Long turns bear their thread's number. If this is the
    only lane, all do, so that colour is not needed: threads that share columns take it in turns."""
    runners = [list(filterfalse(apart.__contains__, one.ran)) for one in stretches]
    cells = _lane(stretches, runners, lambda thread: thread not in apart, head, colours)
    named_at: dict[int, int] = {}
    for threads, group in groupby(range(len(cells)), lambda at: runners[at][:2]):
        turn = list(group)
        free = [at for at in turn if not stretches[at].signs]
        if apart and (len(threads) > 1 or len(turn) < _SHORTEST_NUMBERED_TURN):
            continue
        if len(threads) > 1:
            for at in free:
                one = min(runners[at][:10], key=lambda thread: named_at.get(thread, -1))
                named_at[one] = at
                cells[at] = str(one) if max(runners[at]) < 10 else _SEVERAL, colours.thread(one)
        elif threads:
            label, name = str(threads[0]), visible(names.get(threads[0], ""))
            named = label if name == f"#{label}" else f"{label} {name}".rstrip()
            if cell_len(named) == len(named) and _room_for(len(named) + 2, free):
                label = named
            unchosen = [at for at in turn if cells[at][0] != SIGNS["schedule"]]
            place = _room_for(len(label), free) or _room_for(len(label), unchosen)
            for at, letter in zip(place, label, strict=False):
                cells[at] = letter, colours.thread(threads[0]) + _BOLD
    return cells


def _room_for(width: int, cells: Sequence[int]) -> range:
    """The first `width` of the `cells` that are side by side, if any are."""
    for start, end in zip(cells, cells[width - 1 :], strict=False):
        if end - start == width - 1:
            return range(start, end + 1)
    return range(0)
