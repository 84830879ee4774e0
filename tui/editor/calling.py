"""Finds what the cursor asks to have called."""

import re

from ...debugger import Session
from ...languages import Span
from ...languages.contract.ability_checks import is_assembly
from ...languages.static.vocabulary import Vocabulary


def name_to_call(session: Session, words: Vocabulary, file: str, line: int, column: int) -> str:
    """The program's word at the cursor, or else the one that the cursor is inside, or else the
    nearest on its line. A built-in word comes last. Nothing, if there is none of these."""
    program, source = session.program, session.program.source(file)
    if not source:
        return ""
    code = {site.address for site in program.all_sites()}  # A label may be one of data.
    known = (one.name for one in program.all_definitions())
    defined = {name for name in known if code.intersection(program.all_entries(name))}
    spans = (
        Span(file, *token[:3])
        for token in session.language.highlight(source.text)
        if token.line == line and token.kind not in ("comment", "string")
    )
    at_cursor, on_line = list[str](), list[str]()
    for span in sorted(spans, key=lambda one: abs(one.column - column)):
        word = source.excerpt(span)
        meant = [word, entry.name] if (entry := words.meaning(word, file, line)) else [word]
        names = [name for one in meant for name in (one, one[1:]) if re.match(r"\W", one)]
        is_under = span.column <= column < span.column + span.length
        (at_cursor if is_under else on_line).extend([*meant, *names])
    around = _owner(session, file, line, column)
    own = (name for name in (*at_cursor, around, *on_line) if name in defined)
    # An assembly language's built-in words are instructions, which nothing can call.
    built_in = () if is_assembly(program, session.machine) else session.language.words()
    return next(own, "") or next((name for name in at_cursor if name in built_in), "")


def question_for(session: Session, name: str) -> str:
    """Asks for its arguments."""
    if is_assembly(session.program, session.machine):
        return f"{session.machine.registers()[0].name}=1 sets a register; 1, 2 go on the stack"
    doc = session.language.words().get(name)
    return f"its arguments: {doc.signature}" if doc else "its arguments, if any, such as 1, 2"


def _owner(session: Session, file: str, line: int, column: int) -> str:
    """The word that the line's nearest token belongs to."""
    sites = (one for one in session.program.all_sites() if one.span[:2] == (file, line))
    nearest = min(sites, key=lambda one: abs(one.span.column - column), default=None)
    return nearest.word if nearest else ""
