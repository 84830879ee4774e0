"""Which of a program's lines no test has reached."""

from ...languages import Span
from ...languages.contract.language import Site
from ..session import Session

_Part = tuple[str, int, str]
"""A file, a line, and a word whose code is on it. To define a word is not to run it."""


def _part_of(site: Site) -> _Part:
    return site.span.file, site.span.line, site.word


class Coverage:
    def __init__(self) -> None:
        self._first_tokens: dict[_Part, Span] = {}
        self._reached: set[Span] = set()
        self._parts: dict[Span, set[_Part]] = {}
        self._copied: dict[Session, dict[int, Span]] = {}

    @property
    def unreached(self) -> list[Span]:
        """The first such token of each line, in order."""
        reached = {part for span in self._reached for part in self._parts.get(span, ())}
        spans = sorted(span for part, span in self._first_tokens.items() if part not in reached)
        return sorted({span[:2]: span for span in reversed(spans)}.values())

    def note_typed_code(self, session: Session) -> None:
        """Before it is taken back: it may hold copies of the program's own words."""
        copied = self._copied.setdefault(session, {})
        for snippet in session.program.snippets:
            own = snippet.source.name
            copied |= {site.address: site.span for site in snippet.sites if site.span.file != own}

    def take_in(self, session: Session) -> None:
        """One that has kept a tally of all its runs."""
        self.note_typed_code(session)
        program, tally = session.program, session.machine.take_tally()
        places = [*self._copied.pop(session).items(), *(site[:2] for site in program.sites())]
        self._reached.update(span for address, span in places if address in tally)
        own = {source.name for source in session.sources}
        dead = (Site(0, span, "") for span in program.dead_code())
        for site in sorted([*program.sites(), *dead], key=lambda site: site.span):
            if site.span.file in own:
                self._parts.setdefault(site.span, set()).add(_part_of(site))
                self._first_tokens.setdefault(_part_of(site), site.span)
