"""`:save`: the lines that have run, as a program."""

import os
from collections.abc import Generator, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from ...debugger import Reply, Session
from ...debugger.engine.journal import Clock, Input, Schedule, Typed
from ...debugger.replies import CommandError, Message
from ...debugger.saving import write_whole
from ...debugger.shell_words import shell_line
from ...languages import LoadError, Snippet, Source
from ...languages.contract.diagnostics import quoted
from ...languages.contract.source import SourceError, ending_of
from ...languages.phrases import counted


class Saver:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._nested: set[Snippet] = set()
        self._unended: Sequence[Snippet] = ()
        self._written: dict[str, bytes] = {}
        self._last_name = ""

    @contextmanager
    def watching(self) -> Generator[None]:
        """Around each command, to learn which lines have no place in a program."""
        session = self._session
        before, was_inside = session.program.snippets, bool(session.machine.typed)
        yield
        if was_inside:
            self._nested.update(one for one in session.program.snippets[-1:] if one not in before)
        if session.step == session.furthest:
            self._unended = session.machine.typed

    def save(self, name: str, *, replace: bool) -> Reply:
        """Raises `CommandError`."""
        language = self._session.language
        name = self._file_name(name)
        lines = self._lines()
        if not lines:
            raise CommandError("there is nothing to save: no line has run to its end")
        text = language.program_of([line.source.text for line in lines])
        self._write(name, text.encode(errors="replace"), replace)
        self._last_name = name
        for warning in self._warnings(lines, Source(name, text)):
            self._session.say(Message("warning", warning))
        lang = f" --lang {language.name}" * (ending_of(name) not in language.endings)
        advice = f"`stackdbg run{lang} {shell_line([name])}` runs it"
        return Reply(f"saved {counted(len(lines), 'line')} as {name}; {advice}", name)

    def _file_name(self, typed: str) -> str:
        language = self._session.language
        is_quoted = len(typed) > 2 and typed[0] == typed[-1] == '"'
        name = os.path.expanduser(typed[1:-1] if is_quoted else typed) or self._last_name
        if not name:
            raise CommandError(f"name the file, as in `:save mine{language.endings[0]}`")
        if os.path.isdir(name) or not os.path.basename(name):
            raise CommandError(f"{name} is a folder; name a file")
        if ending_of(name) in (*language.binary_endings, ".sdbg"):
            raise CommandError(f"`:save` writes source code; end the name in {language.endings[0]}")
        return name if ending_of(name) else name + language.endings[0]

    def _lines(self) -> list[Snippet]:
        snippets = self._session.program.snippets
        return [one for one in snippets if one not in self._nested and one not in self._unended]

    def _write(self, name: str, data: bytes, replace: bool) -> None:
        if not replace and os.path.lexists(name) and not self._is_ours(name):
            raise CommandError(f"{name} exists already; `:save! {name}` replaces it")
        try:
            write_whole({name: data})
        except SourceError as error:
            raise CommandError(str(error).replace(": error: ", ": ", 1)) from None
        self._written[os.path.realpath(name)] = data

    def _is_ours(self, name: str) -> bool:
        """Whether the file is just as an earlier `:save` left it."""
        written = self._written.get(os.path.realpath(name))
        try:
            return written is not None and Path(name).read_bytes() == written
        except OSError:
            return False

    def _warnings(self, lines: Sequence[Snippet], saved: Source) -> Iterator[str]:
        session, kept = self._session, set(lines)
        for one in session.program.snippets:
            if one not in kept:
                why = "has not ended" if one in self._unended else "ran inside another line"
                yield f"left out {quoted(' '.join(one.source.text.split()))}, which {why}"
        events = [one for one in session.events if not isinstance(one, Input | Clock)]
        if any(not isinstance(one, Typed | Schedule) for one in events):
            yield "what `:set` changed is not code, so the program leaves it out"
        threads = {one.thread for one in events if isinstance(one, Typed)}
        if len(threads) > 1 or any(isinstance(one, Schedule) for one in events):
            yield "the program leaves out your choices of thread"
        try:
            session.load([saved], session.options)
        except LoadError as error:
            yield f"the program needs mending before it runs: {error.diagnostics[0]}"
