"""Turns a place in the source pane into command lines."""

from ...debugger import CommandError, Session
from ...languages import Span


def toggle_breakpoint(session: Session, file: str, line: int, column: int | None) -> str:
    """With a `column` it is that token's breakpoint, and without, those of the whole line."""
    where = place_at(session, file, line, column)
    try:
        tokens = session.places.find(where).spans
    except CommandError:
        tokens = ()
    numbers = [
        str(point.number)
        for point in session.breakpoints
        if point.place
        and any(
            span in tokens or (column is None and (span.file, span.line) == (file, line))
            for span in point.place.spans
        )
    ]
    return f"delete {' '.join(numbers)}" if numbers else f"break {_quoted(where)}"


def run_to(session: Session, command: str, file: str, line: int, column: int) -> str:
    return f"{command} {_quoted(place_at(session, file, line, column))}"


def showing_more(hits: str) -> str:
    """A `hits` command, ready for one more expression to show."""
    if " show " not in hits:
        return f"{hits} show "
    return hits if " if " in hits.partition(" show ")[2] else f"{hits}, "


def place_at(session: Session, file: str, line: int, column: int | None) -> str:
    """The token at or after `column`, or else the line. In the head of a definition, it is the
    body that is meant: the head runs only once, to define it."""
    tokens = [span for span in session.places.tokens(file) if span.line == line]
    token = next((span for span in tokens if span.column + span.length > (column or 0)), None)
    token = token or next(iter(tokens), None)
    body = _body_after(session, file, line, token.column if token else 0)
    if body:
        return session.places.spelling(file, body.line, body.column)
    later_column = token.column if token and token != tokens[0] else None
    return session.places.spelling(file, line, later_column)


def _body_after(session: Session, file: str, line: int, column: int) -> Span | None:
    for name, span, _ in session.program.all_definitions():
        if (span.file, span.line) != (file, line) or span.column < column:
            continue
        between = (
            token
            for token in session.places.tokens(file)
            if token.line == line and column < token.column < span.column
        )
        if any(between):
            return None
        starts = map(session.places.span_at, session.program.all_entries(name))
        return min((at for at in starts if at and at.file == file and at >= span), default=None)
    return None


def _quoted(where: str) -> str:
    return f'"{where}"' if " " in where else where
