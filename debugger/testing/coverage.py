"""Which of a program's lines no test has reached."""

from ...languages import Span
from ..session import Session

_Line = tuple[str, int]


class Coverage:
    def __init__(self) -> None:
        self._first_tokens: dict[_Line, Span] = {}
        self._reached: set[_Line] = set()
        self._copied: dict[Session, dict[int, set[_Line]]] = {}

    @property
    def unreached(self) -> list[Span]:
        """The first token of each such line, in order."""
        return sorted(span for at, span in self._first_tokens.items() if at not in self._reached)

    def note_typed_code(self, session: Session) -> None:
        """Before it is taken back: it may hold copies of the program's own words."""
        copied = self._copied.setdefault(session, {})
        for snippet in session.program.snippets:
            for address, span, _ in snippet.sites:
                if span.file != snippet.source.name:
                    copied.setdefault(address, set()).add(span[:2])

    def take_in(self, session: Session) -> None:
        """One that has kept a tally of all its runs."""
        self.note_typed_code(session)
        program, tally = session.program, session.machine.take_tally()
        for address, lines in self._copied.pop(session).items():
            self._reached |= lines if address in tally else set()
        self._reached.update(site.span[:2] for site in program.sites() if site.address in tally)
        own = {source.name for source in session.sources}
        for span in sorted({*(site.span for site in program.sites()), *program.dead_code()}):
            if span.file in own:
                self._first_tokens.setdefault(span[:2], span)
