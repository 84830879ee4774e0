"""The `see` and `list` commands, which show source lines."""

from typing import TYPE_CHECKING

from ...languages import Definition, Source, Span, WholeDefinition
from ...languages.contract.diagnostics import quoted, suggest
from ...languages.phrases import cut
from ...languages.static.analysis import analysing
from ..replies import CommandError, Reply, Work
from .arguments import first_word

if TYPE_CHECKING:
    from ..session import Session

_LINES_AROUND = 5
_MOST_LINES = 1000
_LONGEST_LINE = 500


def see(session: "Session", name: str) -> Work[Reply]:
    program, words = session.program, session.language.words()
    if (known := _definition(session, name)) and (source := program.source(known.span.file)):
        last = _last_line(session, known)
        signature = yield from _signature(session, known)
        return _listing(session, source, range(known.span.line, last + 1), signature)
    for spelling in (name, name.upper(), name.lower()):
        if doc := words.get(spelling):
            return Reply(f"{spelling} {doc.signature}".rstrip() + f"\n  {doc.text}")
    # Such as `main`, which has code but no definition.
    spans = [site.span for site in program.sites() if site.word == name]
    if spans and (source := program.source(spans[0].file)):
        own = [span.line for span in spans if span.file == source.name]
        return _listing(session, source, range(min(own), max(own) + 1))
    names = [*(one.name for one in program.all_definitions()), *words]
    advice = suggest(name, names) or "give the name of a word or a routine"
    raise CommandError(f"there is no {quoted(name)} to see; {advice}")


def word_help(session: "Session", name: str) -> Work[str]:
    """Empty unless the program or the language defines it."""
    if not (known := _definition(session, name)):
        doc = session.language.words().get(name)
        return f"{name} {doc.signature}\n  {doc.text}" if doc else ""
    signature = yield from _signature(session, known)
    where = f"line {known.span.line} of {known.span.file}"
    return f"{known.name} {signature}".rstrip() + f"\n  Defined on {where}; `see {name}` shows it."


def _signature(session: "Session", known: Definition) -> Work[str]:
    analysis = yield from analysing(session.language, session.program)
    return next((one.text for one in analysis.signatures if one.span == known.span), "")


def list_lines(session: "Session", argument: str) -> Reply:
    where, rest = first_word(argument)
    source, line = _line_at(session, argument if rest else where)
    first = max(1, min(line - _LINES_AROUND, _length(source) - 2 * _LINES_AROUND))
    return _listing(session, source, range(first, first + 2 * _LINES_AROUND + 1))


def _line_at(session: "Session", where: str) -> tuple[Source, int]:
    """Unlike a breakpoint's place, it need not have code."""
    program, places = session.program, session.places
    if at := places.line_of(where):
        source, line, _ = at
        if not 1 <= line <= (last := _length(source)):
            raise CommandError(f"there is no line {line}: {source.name} ends at line {last}")
        return source, line
    span: Span | None = session.span
    if where:
        known = _definition(session, where)
        span = known.span if known else next(iter(places.find(where).spans), None)
        if not span:
            raise CommandError(f"no source line is at {where}; `memory {where}` shows what is")
    if span and (source := program.source(span.file)):
        return source, span.line
    return program.sources[0], _length(program.sources[0])


def _definition(session: "Session", name: str) -> Definition | None:
    """Of several, the one that the machine now uses, or else the last."""
    program = session.program
    everything = program.all_definitions()
    found = [one for one in everything if one.name == name]
    if not found and (value := program.constant(name)) is not None:  # Labels may ignore case.
        found = [one for one in everything if one.value == value]
    scopes = session.machine.scopes(session.thread) if len(found) > 1 else ()
    variables = (one for scope in scopes for one in scope.variables)
    live = next((one.span for one in variables if one.name == name and not one.dimmed), None)
    begun = [one for one in found if live and one.span.file == live.file and one.span <= live]
    return next(reversed(begun or found), None)


def _last_line(session: "Session", known: Definition) -> int:
    """For a language that does not say: that of its last token before it is defined again."""
    if isinstance(known, WholeDefinition) and known.last_line:
        return known.last_line
    program, start = session.program, known.span
    later = [one for one in program.all_definitions() if one.span > start]
    sites = program.all_sites()
    spans = [site.span for site in sites if site.word == known.name]
    if not spans and known.value is not None and program.has_memory(known.value):
        # A label of data, or one inside a routine, reaches to the next label.
        spans = [site.span for site in (*sites, *program.other_sites())]
    else:
        later = [one for one in later if one.name == known.name]
    end = min((one.span for one in later), default=None)
    own = (span.line for span in spans if span.file == start.file and not (end and span >= end))
    return max([start.line, *own])


def _length(source: Source) -> int:
    return len(source.lines) - (len(source.lines) > 1 and not source.lines[-1])


def _listing(session: "Session", source: Source, lines: range, signature: str = "") -> Reply:
    lines = range(lines.start, min(lines.stop, _length(source) + 1))
    shown, here = lines[:_MOST_LINES], session.span
    addresses = _addresses(session, source, shown)
    spelled = {line: session.program.format_address(at) for line, at in addresses.items()}
    width = max(map(len, spelled.values()), default=0)
    rows = [f"{source.name}  {signature}".rstrip()]
    for line in shown:
        marker = "▶" if here and here[:2] == (source.name, line) else " "
        address = f" {spelled.get(line, ''):{width}}" * bool(width)
        text = cut(source.lines[line - 1], _LONGEST_LINE)
        rows.append(f"{marker}{line:{max(4, len(str(shown.stop)))}}{address} | {text}".rstrip())
    if len(lines) > len(shown):
        rows.append(f"and {len(lines) - len(shown):,} more")
    result = [
        {"line": line, "address": addresses.get(line), "text": source.lines[line - 1]}
        for line in shown
    ]
    return Reply("\n".join(rows), {"file": source.name, "lines": result})


def _addresses(session: "Session", source: Source, lines: range) -> dict[int, int]:
    """The first of each line, in a language whose lines become cells of its memory."""
    program, found = session.program, dict[int, int]()
    if program.lower_source() and not source.bundled:
        return found
    for address, span, _ in sorted([*program.all_sites(), *program.other_sites()]):
        is_wanted = span.file == source.name and span.line in lines and span.line not in found
        if is_wanted and any(row.span == span for row in session.machine.memory(address, 1)):
            found[span.line] = address
    return found
