"""What `SimpleMachine` derives from `step`, for a language with calls, input and a register."""

import pytest

from stackdbg import languages as api
from stackdbg.debugger import Session
from support.sessions import do

A = api.Cell("register", "A")
# `c` calls the second line, `r` returns, `i` reads a byte into A, `p` pushes A, and `!` faults.
TEXT = "cc!\nipr"


class Toy(api.SimpleMachine):
    def __init__(self, sites, host):
        super().__init__(host, (0, (), (), 0))
        self.sites = sites

    def next_site(self):
        return self.sites[self.state[0]]

    def callers(self):
        return [self.sites[at] for at in self.state[1]]

    def values(self):
        return self.state[2]

    def cell_named(self, name, thread):
        return A if name == "A" else None

    def read(self, cell):
        return api.Value(str(self.state[3]), self.state[3]) if cell == A else super().read(cell)

    def step(self):
        at, calls, stack, a = self.state
        match TEXT.replace("\n", "")[at]:
            case "c":
                return api.Step((3, (*calls, at), stack, a), api.Effect("call"))
            case "r":
                return api.Step((calls[-1] + 1, calls[:-1], stack, a), api.Effect("return"))
            case "p":
                flow = api.Flow(api.Cell("stack", len(stack)), "moved", [A])
                return api.Step((at + 1, calls, (*stack, a), a), api.Effect("push", [flow], [A]))
            case "i":
                if not (key := self.host.peek()):
                    raise api.InputNeeded
                effect = api.Effect("read", [api.Flow(A, "input")])
                return api.Step((at + 1, calls, stack, key[0]), effect, key, taken=1)
        raise api.Fault("bang")


class ToyProgram(api.Program):
    def sites(self):
        return [
            api.Site(at, api.Span("toy", at // 3 + 1, at % 3 + 1), "sub" if at > 2 else "main")
            for at in range(6)
        ]

    def start(self, host):
        return Toy(self.sites(), host)

    def entries(self, name):
        return []


class ToyLanguage(api.Language):
    name, title, endings, comment = "toy", "Toy", (".toy",), ("#", "")

    def load(self, sources, options):
        return ToyProgram(sources)

    def highlight(self, text):
        return []


@pytest.fixture
def session():
    return Session(ToyLanguage(), [api.Source("toy", TEXT)], {})


@pytest.mark.parametrize(
    ("commands", "reason", "step", "output"),
    [
        ("continue", "fault", 8, "ab"),
        ("next", "step", 4, "a"),
        ("step; finish", "step", 4, "a"),
        ("continue; reverse-next", "step", 4, "a"),
        ("break 2:3; continue; continue", "breakpoint", 7, "ab"),
        ("continue; break 2; reverse-continue", "breakpoint", 5, "a"),
        ("watch A; continue; continue", "watch", 6, "ab"),
        ("rwatch A; continue", "watch", 3, "a"),
        ("continue; rwatch A; reverse-continue", "watch", 6, "ab"),
    ],
)
def test_moves_stop_where_they_should(session, commands, reason, step, output):
    do(session, "input ab", *commands.split("; "))
    state = session.state()
    assert (state.reason, state.step, state.output) == (reason, step, output)


def test_it_waits_for_input_inside_a_call(session):
    do(session, "continue")
    assert (session.state().reason, session.state().step) == ("input", 1)
    assert [frame.name for frame in session.machine.frames(0, 9)] == ["sub", "main"]


def test_steps_are_tallied_and_edits_refused(session):
    profile = do(session, "input ab", "continue", "profile").result
    assert {row["word"]: row["steps"] for row in profile["words"]} == {"sub": 6, "main": 2}
    assert "cannot be set" in session.execute("set top = 1").error
