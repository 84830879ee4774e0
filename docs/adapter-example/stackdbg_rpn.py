"""An RPN calculator, as a stackdbg language."""

import re
from typing import NamedTuple

from stackdbg import languages as api

NUMBER = re.compile(r"-?[0-9]{1,18}")
# Each word: how many values it takes, and what it leaves. An index stands for that operand, moved.
WORDS = {
    "+": (2, [lambda a, b: a + b]),
    "-": (2, [lambda a, b: a - b]),
    "*": (2, [lambda a, b: a * b]),
    "/": (2, [lambda a, b: a // b]),
    "dup": (1, [0, 0]),
    "swap": (2, [1, 0]),
    ".": (1, []),
}


class State(NamedTuple):
    at: int = 0
    stack: tuple[int, ...] = ()


class RpnMachine(api.SimpleMachine[State]):
    def __init__(self, program, host):
        super().__init__(host, State())
        self.program = program

    def next_site(self):
        sites = self.program.sites()
        return sites[self.state.at] if self.state.at < len(sites) else None

    def values(self):
        return self.state.stack

    def edited(self, cell, value):
        at, stack = self.state
        return State(at, (*stack[: cell.key], value, *stack[cell.key + 1 :]))

    def step(self):
        at, stack = self.state
        word = self.program.sources[0].excerpt(self.next_site().span)
        takes, results = WORDS.get(word) or (0, [lambda: int(word)])
        base = len(stack) - takes
        if base < 0:
            raise api.Fault(f"`{word}` needs {takes} on the stack, which holds {len(stack)}")
        if word == "/" and stack[-1] == 0:
            raise api.Fault("division by zero")
        operands, cells = stack[base:], [api.Cell("stack", base + n) for n in range(takes)]
        left, flows = [], []
        for slot, result in enumerate(results, base):
            moved = isinstance(result, int)
            left.append(operands[result] if moved else result(*operands))
            kind = "moved" if moved else "computed" if takes else "literal"
            sources = [cells[result]] if moved else cells
            flows.append(api.Flow(api.Cell("stack", slot), kind, sources))
        if any(abs(value) >= 10**18 for value in left):
            raise api.Fault("the result has more than 18 digits")
        effect = api.Effect(f"{word} takes {list(operands)} and leaves {left}", flows, cells)
        output = b"%d\n" % operands if word == "." else b""
        return api.Step(State(at + 1, (*stack[:base], *left)), effect, output)


class RpnProgram(api.Program):
    def __init__(self, source, spans):
        super().__init__([source])
        self._sites = [api.Site(address, span, "main") for address, span in enumerate(spans)]

    def start(self, host):
        return RpnMachine(self, host)

    def sites(self):
        return self._sites

    def entries(self, name):
        return [site.address for site in self._sites if self.sources[0].excerpt(site.span) == name]


class Rpn(api.Language):
    name, title, endings, comment = "rpn", "RPN", (".rpn",), ("#", "")

    def highlight(self, text):
        for line, characters in enumerate(text.split("\n"), 1):
            for match in re.finditer(r"#.*|[^\s#]+", characters):
                word = match[0]
                kind = "builtin" if word in WORDS else "comment" if word[0] == "#" else "invalid"
                kind = "number" if NUMBER.fullmatch(word) else kind
                yield api.Token(line, match.start() + 1, len(word), kind)

    def load(self, sources, options):
        [source] = sources
        kinds = {api.Span(source.name, *one[:3]): one.kind for one in self.highlight(source.text)}
        if unknown := [span for span, kind in kinds.items() if kind == "invalid"]:
            raise api.LoadError(api.Diagnostic("there is no such word", span) for span in unknown)
        return RpnProgram(source, [span for span, kind in kinds.items() if kind != "comment"])
