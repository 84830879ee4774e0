"""Where the copies of words lie, once they are expanded."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from ..contract.language import Site
from .bodies import Body, Use

# Other sites are bounded by the count of instructions, but a word that only names another adds
# sites and no instruction. Past this many, such words are found by name and not by line.
_MOST_ALIAS_SITES = 250_000


class _Starts(NamedTuple):
    """The first `size` addresses of a list that other words may share and add to."""

    shared: list[int]
    size: int

    @property
    def addresses(self) -> list[int]:
        return self.shared[: self.size]


class Expansions:
    """Of the words in some threads or typed code, given with their first addresses. Each of the
    `words` must come after all its users.

    `starts` has every address where a body begins, for those that have code. A word that is not
    used has none, but typed code may yet use it. So that it can take a breakpoint, all its tokens
    are at its address in `placeholders`.
    """

    def __init__(
        self, outermost: Mapping[Body, int], words: Sequence[Body], placeholders: Mapping[Body, int]
    ) -> None:
        found = {body: [start] for body, start in outermost.items() if body.size}
        self.starts: dict[Body, _Starts] = {}
        for body in filter(found.__contains__, [*outermost, *words]):
            own = found[body]
            self.starts[body] = _Starts(own, len(own))
            for item, offset in zip(body.items, body.offsets, strict=True):
                if not isinstance(item, Use):
                    continue
                theirs = found.setdefault(item.word, [])
                if _is_alias(body) and len(own) > len(theirs):
                    own += theirs  # A copy at each link of a long chain would fill the memory.
                    found[item.word] = own
                else:
                    theirs += (at + offset for at in own)
        unused = (word for word in placeholders if word.size and word not in self.starts)
        self.unused = {word: placeholders[word] for word in unused}

    def entries(self, name: str) -> list[int]:
        named = (starts for body, starts in self.starts.items() if body.name == name)
        unused = (address for word, address in self.unused.items() if word.name == name)
        return sorted({start for starts in named for start in starts.addresses}) or [*unused]

    @cached_property
    def sites(self) -> list[Site]:
        instructions: list[Site] = []
        uses: list[Site] = []
        room = _MOST_ALIAS_SITES
        for body, starts in self.starts.items():
            if _is_alias(body):
                if starts.size > room:
                    continue
                room -= starts.size
            for item, offset in zip(body.items, body.offsets, strict=True):
                sites = uses if isinstance(item, Use) else instructions
                sites += (Site(at + offset, item.span, body.name) for at in starts.addresses)
        unused = (
            Site(address, item.span, word.name)
            for word, address in self.unused.items()
            for item in word.items
        )
        return [*sorted(instructions), *sorted(uses), *unused]


def words_in(body: Body) -> list[Body]:
    """Those that it uses, also by way of others, each after all its users."""
    found: dict[Body, None] = {}
    pending = [body]
    while pending:
        for item in pending.pop().items:
            if isinstance(item, Use) and item.word not in found:
                found[item.word] = None
                pending.append(item.word)
    return sorted(found, key=lambda word: -word.height)


def _is_alias(body: Body) -> bool:
    return len(body.items) == 1 and isinstance(body.items[0], Use)
