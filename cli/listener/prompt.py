"""The listener's prompt: colour and completion as you type, history, and open definitions."""

import re
import signal
import sys
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import cache

from prompt_toolkit import ANSI, PromptSession
from prompt_toolkit.completion import CompleteEvent, Completer, Completion
from prompt_toolkit.document import Document
from prompt_toolkit.filters import has_focus
from prompt_toolkit.formatted_text import StyleAndTextTuples, to_formatted_text
from prompt_toolkit.history import DummyHistory
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent
from prompt_toolkit.lexers import Lexer

from ...debugger.commands.completion import complete
from ...debugger.user_folders import data_folder
from ...languages import Token
from ...languages.visible import visible
from ..console.prompt import history_in
from ..terminal import Painter
from .listener import COMMAND, Answer, Listener, command_summaries

_WELCOME = "Type {title} code. :undo takes a line back, :save FILE keeps them all.\n{keys}"
_KEYS = "Tab completes, :help lists the commands, and Ctrl+D leaves."
_STYLE = "bold fg:ansicyan"
_WORD_ENDS = (re.compile(r"\S*\Z"), re.compile(r"[^\s,()\[\]{}]*\Z"))
_LONGEST_WORD = 200


class Prompt:
    def __init__(self, listener: Listener) -> None:
        self._listener, self._session = listener, listener.session
        self._paint = Painter(sys.stdout)
        keys = KeyBindings()
        keys.add("enter", filter=has_focus("DEFAULT_BUFFER"))(self._enter)
        self._code = PromptSession[str](
            multiline=True,
            prompt_continuation=lambda width, _line, _wrapped: [(_STYLE, "... ".rjust(width))],
            key_bindings=keys,
            lexer=_Colours(listener, self._paint),
            completer=Words(listener),
            complete_while_typing=True,
            history=history_in(data_folder() / "history" / self._session.language.name),
            reserve_space_for_menu=5,
        )
        self._input = PromptSession[str]([(_STYLE, "input> ")], history=DummyHistory())

    def welcome(self) -> None:
        title = self._session.language.title
        print(self._paint(_WELCOME.format(title=title, keys=_KEYS), "faint"))

    def answers(self) -> Iterator[Answer | None]:
        """Each must have been printed before the next is asked for."""
        # A Ctrl+C that comes just after a line has ended must not cost all the lines.
        previous = signal.signal(signal.SIGINT, lambda _number, _frame: None)
        try:
            yield from self._answers()
        finally:
            signal.signal(signal.SIGINT, previous)

    def _answers(self) -> Iterator[Answer | None]:
        listener, repeated = self._listener, ""
        while True:
            wants_input = listener.wants == "input"
            try:
                text = self._input.prompt() if wants_input else self._code.prompt(self._label())
            except KeyboardInterrupt:
                if listener.wants == "code" and not self._code.default_buffer.text:
                    print(self._paint("Nothing is running. Ctrl+D leaves.", "faint"))
                yield listener.abandon()
                continue
            except EOFError:
                if not wants_input:
                    return
                yield listener.end_input()
                continue
            # A paste can hold several lines.
            for line in (text or repeated).split("\n"):
                yield (answer := listener.take(line))
                repeated = line if self._repeats(line) else ""
                if answer and answer.failure and answer.failure.reason == "interrupted":
                    break

    def _repeats(self, line: str) -> bool:
        command, is_inside = self._session.last_command, self._session.machine.typed
        is_step = COMMAND.match(line) and command and command.repeats
        return bool(is_step and is_inside and self._listener.wants == "code")

    def _label(self) -> StyleAndTextTuples:
        session, name = self._session, self._session.language.name
        if self._listener.unfinished:
            return [(_STYLE, "... ".rjust(len(name) + 2))]
        if session.step < session.furthest:
            return [("bold fg:ansiyellow", f"{name} (past)> ")]
        if session.machine.typed:
            return [("bold fg:ansiyellow", f"{name} (stopped)> ")]
        return [(_STYLE, f"{name}> ")]

    def _enter(self, event: KeyPressEvent) -> None:
        buffer = event.current_buffer
        code = self._listener.unfinished + buffer.text
        if COMMAND.match(code) or not self._session.language.is_unfinished(f"{code}\n"):
            buffer.validate_and_handle()
        else:
            buffer.newline(copy_margin=False)


class _Colours(Lexer):
    def __init__(self, listener: Listener, paint: Painter) -> None:
        self._language, self._paint = listener.session.language, paint

    def lex_document(self, document: Document) -> Callable[[int], StyleAndTextTuples]:
        tokens: dict[int, list[Token]] = defaultdict(list)
        for token in self._language.highlight(document.text):
            tokens[token.line - 1].append(token)

        @cache
        def coloured(number: int) -> StyleAndTextTuples:
            line = document.lines[number]
            if COMMAND.match(line):
                return [("bold", visible(line))]
            return to_formatted_text(ANSI(self._paint.code(line, tokens[number])))

        return coloured


class Words(Completer):
    """Offers the user's own words first, then the built-in ones; after a colon, commands."""

    def __init__(self, listener: Listener) -> None:
        self._session = listener.session

    def get_completions(
        self, document: Document, complete_event: CompleteEvent
    ) -> Iterator[Completion]:
        line = document.current_line_before_cursor
        if colon := COMMAND.match(line):
            word, offers = self._in_command(line[colon.end() :])
        else:
            word, offers = self._in_code(document)
        if word or complete_event.completion_requested:
            for text, description in offers.items():
                yield Completion(text, -len(word), visible(text), visible(description))

    def _in_command(self, line: str) -> tuple[str, dict[str, str]]:
        name, space, rest = line.partition(" ")
        if not space:
            return name, _starting_with(name, command_summaries())
        if name == "eval":
            return self._in_code(Document(rest))
        if name == "help":
            return rest, _starting_with(rest, command_summaries() | self._words())
        found = complete(self._session, line)
        return line[found[0].start :] if found else "", {one.text: one.description for one in found}

    def _in_code(self, document: Document) -> tuple[str, dict[str, str]]:
        row, column = document.cursor_position_row + 1, document.cursor_position_col
        for token in self._session.language.highlight(document.text):
            is_here = token.line == row and token.column <= column < token.column + token.length
            if is_here and token.kind in ("comment", "string"):
                return "", {}
        words, line = self._words(), document.current_line_before_cursor[-_LONGEST_WORD:]
        # Brackets and commas are part of a word in some languages, and end one in others.
        for word in (found[0] for end in _WORD_ENDS if (found := end.search(line))):
            if offers := _starting_with(word, words):
                return word, offers
        return "", {}

    def _words(self) -> dict[str, str]:
        own = {one.name: "yours" for one in reversed(self._session.program.all_definitions())}
        built_in = self._session.language.words().items()
        return own | {name: doc.signature for name, doc in built_in if name not in own}


def _starting_with(word: str, offers: dict[str, str]) -> dict[str, str]:
    return {text: about for text, about in offers.items() if text.lower().startswith(word.lower())}
