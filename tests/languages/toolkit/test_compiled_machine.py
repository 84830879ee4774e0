"""A small machine on `CompiledStackMachine`, written with the public names alone."""

from array import array

import pytest

from stackdbg import languages as api
from stackdbg.debugger import Session
from support.sessions import do

# A digit pushes itself, and `+` adds.
TEXT = "12+34++"
SITES = [api.Site(at, api.Span("sums", 1, at + 1), "main") for at in range(len(TEXT))]


class Core:
    def __init__(self):
        self.stack = array("q", [0] * len(TEXT))
        self.steps = self.pc = self.depth = self.call_depth = 0
        self.marks = api.AddressMarks(len(TEXT) + 1)
        self.stop_depth = self.watched_slot = -1

    def run(self, count):
        for token in TEXT[self.pc :][:count]:
            self.depth += -1 if token == "+" else 1
            top = self.depth - 1
            self.stack[top] = sum(self.stack[top : top + 2]) if token == "+" else int(token)
            self.marks.counts[self.pc] += self.marks.counting
            self.pc += 1
            self.steps += 1
            if self.marks.flags[self.pc] or self.stop_depth >= 0 or top == self.watched_slot:
                break


class Sums(api.CompiledStackMachine):
    numbers = ("steps", "pc", "depth")

    def buffers(self):
        return [(self.core.stack, self.core.depth)]

    def stack_value(self, slot):
        return api.Value(str(self.core.stack[slot]), self.core.stack[slot])

    def run(self, count):
        self.core.run(count)
        return api.Status.READY if self.position() else api.Status.EXIT

    def position(self):
        return api.Position(0, self.core.pc, 0, True) if self.core.pc < len(TEXT) else None

    def frames(self, thread, limit):
        return [api.Frame("main", site.span, site.address) for site in SITES[self.core.pc :][:1]]

    def effect(self):
        return api.Effect(TEXT[self.core.pc]) if self.position() else None

    def write(self, cell, value):
        self.core.stack[cell.key] = value

    def fault(self):
        raise AssertionError("no step faults")


class SumsProgram(api.Program):
    def sites(self):
        return SITES

    def start(self, host):
        return Sums(host, Core())

    def entries(self, name):
        return []


class SumsLanguage(api.Language):
    name, title, endings, comment = "sums", "Sums", (".sums",), ("#", "")

    def load(self, sources, options):
        return SumsProgram(sources)

    def highlight(self, text):
        return []


@pytest.fixture
def session():
    return Session(SumsLanguage(), [api.Source("sums", TEXT)], {})


@pytest.mark.parametrize(
    ("commands", "step", "top_first"),
    [
        ("continue", 7, [10]),
        ("next; next", 2, [2, 1]),
        ("break 1:6; continue", 5, [4, 3, 3]),
        ("continue; break 1:3; reverse-continue", 2, [2, 1]),
        ("continue; goto 2; set top = 20; continue", 7, [28]),
    ],
)
def test_it_stops_and_travels(session, commands, step, top_first):
    do(session, *commands.split("; "))
    assert session.machine.steps == step
    assert [value.number for value in session.machine.stack(0, 0, 9)] == top_first


def test_it_stops_at_a_watched_slot_and_reads_it():
    machine, cell = Sums(api.Host(), Core()), api.Cell("stack", 2)
    assert machine.read(cell) is None
    machine.arm(api.Stops(writes=frozenset([cell])))
    machine.run(99)
    assert (machine.steps, machine.read(cell).number) == (5, 4)


def test_steps_are_tallied(session):
    profile = do(session, "continue", "profile").result
    assert [(row["word"], row["steps"]) for row in profile["words"]] == [("main", 7)]
