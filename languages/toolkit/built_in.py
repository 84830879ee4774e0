"""What the entry points of stackdbg's own languages share."""

import os
from collections.abc import Iterable, Mapping, Sequence
from importlib import import_module

from ..contract.diagnostics import Diagnostic, LoadError
from ..contract.language import Example, Language, Token, WordDoc
from ..contract.source import Source


class BuiltInLanguage(Language):
    """Defined in a folder's `__init__.py`. The folder has examples/, `WORDS` in words.py and
    `highlight` in the module `highlighter`. Both are imported only when they are needed."""

    highlighter = "lexer"
    example_titles: tuple[tuple[str, str], ...]
    """The name of each file in examples/, and its title."""

    def highlight(self, text: str) -> Iterable[Token]:
        return import_module(f".{self.highlighter}", self._package).highlight(text)

    def words(self) -> Mapping[str, WordDoc]:
        return import_module(".words", self._package).WORDS

    def examples(self) -> Sequence[Example]:
        folder = os.path.join(import_module(self._package).__path__[0], "examples")
        return [Example(os.path.join(folder, name), title) for name, title in self.example_titles]

    @property
    def _package(self) -> str:
        # Not `self.__module__`, which for a subclass is somewhere else.
        return next(
            one for one in type(self).__mro__ if BuiltInLanguage in one.__bases__
        ).__module__


def bundled_named(bundled: Sequence[Source], name: str) -> Source:
    """The one of `bundled` that `read_bundled` read from the file `name`. Raises `LoadError`."""
    for source in bundled:
        if source.name == f"<{name}>":
            return Source(source.name, source.text, bundled=True)
    raise LoadError([Diagnostic(f"the bundled code `{name}` is missing", None)])
