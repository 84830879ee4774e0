"""The defined words, as they stand before any typed code or after some."""

from collections.abc import Mapping
from functools import cached_property

from ..contract.views import Scope, Value, Variable
from .parser import TypedTerms
from .syntax import Body, Syntax
from .wording import written


class Dictionary:
    """It never changes."""

    def __init__(self, syntax: Syntax, bodies: Mapping[str, Body]) -> None:
        self.syntax = syntax
        self.bodies = bodies
        self._shown: dict[Body, Variable] = {}

    def after(self, typed: TypedTerms) -> "Dictionary":
        if not typed.definitions:
            return self
        later = Dictionary(self.syntax, typed.known)
        later._shown = self._shown  # So each body is spelled only once.
        return later

    @cached_property
    def scope(self) -> Scope:
        """The user's words before the prelude's."""
        words = [self._shown.get(body) or self._show(name) for name, body in self.bodies.items()]
        return Scope("Dictionary", tuple(sorted(words, key=lambda word: word.dimmed)))

    def _show(self, name: str) -> Variable:
        body = self.bodies[name]
        value = Value(written(self.syntax, body.first))
        in_prelude = body.span.file == self.syntax.sources[1].name
        self._shown[body] = Variable(name, value, None, body.span, in_prelude)
        return self._shown[body]
