"""The argument forms that several commands share."""

import re
from typing import TYPE_CHECKING

from ...languages.contract.diagnostics import quoted, suggest
from ..replies import CommandError

if TYPE_CHECKING:
    from ..session import Session

_COUNT = re.compile(r"[0-9][0-9,_]{0,22}")


def whole_number(text: str, what: str) -> int:
    if not _COUNT.fullmatch(text):
        raise CommandError(f"{what} must be a whole number, not {quoted(text)}")
    return min(int(re.sub("[,_]", "", text)), 2**61)


def count(text: str, default: int = 1) -> int:
    number = whole_number(text, "the count") if text else default
    if number < 1:
        raise CommandError("the count must be 1 or more")
    return number


def first_word(text: str) -> tuple[str, str]:
    """The first word, which double quotes may hold together, and the rest."""
    match = re.match(r'\s*(?:"([^"]+)"(?!\S)|(\S*))\s*', text)
    assert match
    return match[1] or match[2], text[match.end() :]


def first_place(session: "Session", text: str) -> tuple[str, str]:
    """As `first_word`, but a FILE:LINE of the program needs no quotes round its spaces."""
    line = re.search(r":[0-9]+(?!\S)", text)
    if line and session.places.line_of(where := text[: line.end()].strip()):
        return where, text[line.end() :].lstrip()
    return first_word(text)


def thread_named(session: "Session", text: str) -> int:
    """A thread by number or name."""
    machine = session.machine
    total = machine.thread_count()
    if _COUNT.fullmatch(text) and (number := whole_number(text, "a thread")) < total:
        return number
    names = [machine.thread(thread).name for thread in range(min(total, 1000))]
    if text in names:
        return names.index(text)
    known = f"the threads are 0 to {total - 1}" if total > 1 else "there is only thread 0"
    raise CommandError(f"there is no thread {quoted(text)}; {suggest(text, names) or known}")
