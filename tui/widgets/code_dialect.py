"""The `!` line: code of the program's language, with its colours and its words."""

import re
from collections.abc import Sequence

from rich.text import Text

from ...debugger.commands.completion import Completion
from ...languages.static.vocabulary import Vocabulary
from ...themes import Palette
from ..driver import Driver
from ..text import line
from .command_bar import LINE_BREAK, Dialect

_LAST_WORD = re.compile(rf"[^\s{LINE_BREAK}]*$")
_LONGEST_WORD = 100


def _code(text: str) -> str:
    return text.replace(LINE_BREAK, "\n")


class CodeDialect(Dialect):
    prompt = "!"
    has_lines = True

    def __init__(self, driver: Driver) -> None:
        super().__init__(driver)
        self._known: tuple[object, Vocabulary] | None = None

    @property
    def vocabulary(self) -> Vocabulary:
        """That of the running program, and of what has been typed into it."""
        program = self.driver.session.program if self.driver.session else None
        sources = program.sources if program else ()
        if not self._known or self._known[0] is not sources:
            self._known = sources, Vocabulary(self.driver.language, sources, program)
        return self._known[1]

    def command(self, text: str) -> str:
        return f"!{_code(text)}"

    def goes_on(self, text: str) -> bool:
        """An empty line ends it all the same, so that the language can say what is missing."""
        return not text.endswith(LINE_BREAK) and self.driver.language.is_unfinished(_code(text))

    def _last_word(self, text: str) -> str:
        found = _LAST_WORD.search(text[-_LONGEST_WORD:])
        word = found[0] if found else ""
        return re.split(r"[\[(,](?=.)", word)[-1]

    def offers(self, text: str) -> Sequence[Completion]:
        word = self._last_word(text)
        return [
            Completion(len(text) - len(word), one.name, f"{one.signature} {one.text}".strip())
            for one in self.vocabulary.completions(word)
        ]

    def colour(self, text: Text, colours: Palette) -> None:
        code = _code(text.plain)
        starts = [0, *(found.end() for found in re.finditer("\n", code))]
        for token in self.driver.language.highlight(code):
            start = starts[token.line - 1] + token.column - 1
            text.stylize(colours.tokens[token.kind], start, start + token.length)
        text.highlight_words([LINE_BREAK], colours.faint)

    def advice(self, text: str, offers: Sequence[Completion], colours: Palette) -> Text | None:
        if not text.strip():
            hint = f"{self.driver.language.title} code to run here · Tab completes · ↑ earlier"
            return line((hint, colours.muted))
        if text.endswith(LINE_BREAK):
            return line(("it is unfinished: type on, or Enter to try it", colours.muted))
        word = self._last_word(text) or self._last_word(text.rstrip())
        if entry := self.vocabulary.meaning(word, "", 0):
            name, about = entry.name, f"{entry.signature} {entry.text}".strip()
        elif text.endswith(" "):
            return line()
        elif len(offers) == 1:
            name, about = offers[0].text, offers[0].description
        else:
            return None
        return line((name, colours.primary), (f"  {about}", colours.muted))
