"""Finds where each key and value of a TOML file stands, which `tomllib` does not tell."""

import re
import tomllib
from bisect import bisect_right
from collections import Counter

from ....languages import Source, Span

Path = tuple[str | int, ...]
"""Such as `("test", 0, "expect", 2)`."""

_TOKEN = re.compile(
    r"""[ \t]+ | \#[^\n]*
      | ( "{3}(?:\\.|[^\\])*?"{3,5} | '{3}.*?'{3,5}
        | "(?:\\.|[^"\\])*" | '[^']*' | [\w:+-]+ | . )""",
    re.VERBOSE | re.DOTALL,
)


class TomlPlaces:
    """The text must be valid TOML."""

    def __init__(self, source: Source) -> None:
        self._name = source.name
        self._starts = [0, *(match.end() for match in re.finditer("\n", source.text))]
        self._tokens = [one for one in _TOKEN.finditer(source.text + "\n") if one[1]][::-1]
        self._keys: dict[Path, Span] = {}
        self._values: dict[Path, Span] = {(): Span(source.name, 1, 1)}
        self._lengths: Counter[Path] = Counter()
        table: Path = ()
        while self._tokens:
            if self._takes("["):
                table = self._header()
            elif not self._takes("\n"):
                self._pair(table)

    def key(self, path: Path) -> Span:
        return self._keys.get(path) or self.value(path)

    def value(self, path: Path) -> Span:
        """Or else that of the nearest table or list that would hold it."""
        return self._values.get(path) or self._keys.get(path) or self.value(path[:-1])

    def _takes(self, text: str) -> bool:
        return self._tokens[-1][0] == text and bool(self._tokens.pop())

    def _next_span(self) -> Span:
        token = self._tokens[-1]
        line = bisect_right(self._starts, token.start())
        column = token.start() - self._starts[line - 1] + 1
        return Span(self._name, line, column, len(token[0].partition("\n")[0]))

    def _key(self, path: Path) -> Path:
        while True:
            span, text = self._next_span(), self._tokens.pop()[0]
            path = (*path, *tomllib.loads(f"{text} = 0")) if text[0] in "\"'" else (*path, text)
            self._keys.setdefault(path, span)
            if not self._takes("."):
                return path
            if self._lengths[path]:
                path = (*path, self._lengths[path] - 1)

    def _header(self) -> Path:
        is_list = self._takes("[")
        span, path = self._next_span(), self._key(())
        while self._takes("]"):
            pass
        if is_list:
            self._lengths[path] += 1
            path = (*path, self._lengths[path] - 1)
            self._keys[path] = span
        return path

    def _pair(self, table: Path) -> None:
        path = self._key(table)
        self._takes("=")
        self._value(path)

    def _value(self, path: Path) -> None:
        self._values[path] = self._next_span()
        if self._takes("["):
            index = 0
            while not self._takes("]"):
                if not (self._takes("\n") or self._takes(",")):
                    self._value((*path, index))
                    index += 1
        elif self._takes("{"):
            while not self._takes("}"):
                if not (self._takes("\n") or self._takes(",")):
                    self._pair(path)
        else:
            while self._tokens[-1][0] not in ("\n", ",", "]", "}"):
                self._tokens.pop()
