"""Where a run's steps went: by line, by word, and which lines they never reached."""

from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple

from ...languages import Host, Program, Span, Stops
from ...languages.contract.language import Site
from ..engine.timeline import History, Timeline
from ..replies import Work

NO_SOURCE = "(no source)"
_COUNTING = Stops(tally=True)
# The replay only goes forwards, so it has no use for snapshots.
_NO_HISTORY = History(budget=1)


class LineCount(NamedTuple):
    """`span` is the line's first token, and `runs` how often its busiest token ran."""

    span: Span
    steps: int
    runs: int


class WordCount(NamedTuple):
    """The steps of a word's own tokens, without those of the words that it calls."""

    name: str
    steps: int
    bundled: bool
    span: Span | None


class LineRange(NamedTuple):
    """From the line of `span` to line `last`, with no line in between that ran."""

    span: Span
    last: int


class Profile(NamedTuple):
    """Of the first `steps` steps, which `words` add up to.

    `lines` are those of the user's that ran or took steps; they and `words` come busiest first.
    `idle` has the first token of every line that could have run and did not.
    """

    steps: int
    lines: tuple[LineCount, ...]
    words: tuple[WordCount, ...]
    idle: tuple[Span, ...]
    never_ran: tuple[LineRange, ...]


def measure(program: Program, timeline: Timeline, steps: int, *, piped: bool) -> Work[Profile]:
    """Replays on a machine of its own, so the timeline is free to be used between slices."""
    machine = program.start(Host(piped=piped))
    copy = Timeline(machine, _NO_HISTORY)
    copy.share_journal(timeline)
    yield from copy.replay(steps, _COUNTING)
    tally = machine.take_tally()
    return _summed(program, steps, tally, machine.take_costs() or tally)


def _summed(
    program: Program, steps: int, tally: Mapping[int, int], costs: Mapping[int, int]
) -> Profile:
    own_files = {one.name: order for order, one in enumerate(program.sources) if not one.bundled}
    sites = program.all_sites()
    payers = {site.address: site for site in reversed([*program.other_sites(), *sites])}
    charged = [(payers.get(address), cost) for address, cost in costs.items()]

    runs: Counter[Span] = Counter(dict.fromkeys(program.dead_code(), 0))
    for address, span in {(site.address, site.span) for site in sites}:
        runs[span] += tally.get(address, 0)
    spent: Counter[Span] = Counter()
    for site, cost in charged:
        if site:
            spent[site.span] += cost
    tokens: dict[tuple[int, int], list[Span]] = {}
    for span in sorted({*runs, *spent}):
        if span.file in own_files:
            tokens.setdefault((own_files[span.file], span.line), []).append(span)

    lines: list[LineCount] = []
    idle: list[Span] = []
    never_ran: list[LineRange] = []
    for _, spans in sorted(tokens.items()):
        first = spans[0]
        line = LineCount(first, sum(spent[one] for one in spans), max(runs[one] for one in spans))
        if not line.runs and any(one in runs for one in spans):
            follows = idle and idle[-1].file == first.file
            if follows and not (lines and _is_after(lines[-1].span, idle[-1])):
                never_ran[-1] = never_ran[-1]._replace(last=first.line)
            else:
                never_ran.append(LineRange(first, first.line))
            idle.append(first)
        if line.steps or line.runs:
            lines.append(line)
    lines.sort(key=lambda line: -line.steps)
    return Profile(steps, tuple(lines), _words(program, charged), tuple(idle), tuple(never_ran))


def _is_after(span: Span, other: Span) -> bool:
    return span.file == other.file and span.line > other.line


def _words(program: Program, charged: list[tuple[Site | None, int]]) -> tuple[WordCount, ...]:
    bundled_files = {one.name for one in program.sources if one.bundled}
    steps: Counter[tuple[str, bool]] = Counter()
    firsts: dict[tuple[str, bool], Span] = {}
    for site, cost in charged:
        word = (site.word, site.span.file in bundled_files) if site else (NO_SOURCE, False)
        steps[word] += cost
        if site:
            firsts[word] = min(site.span, firsts.get(word, site.span))
    return tuple(
        WordCount(name, steps[name, bundled], bundled, firsts.get((name, bundled)))
        for name, bundled in sorted(steps, key=lambda word: (-steps[word], word))
    )
