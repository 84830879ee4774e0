import pytest

from stackdbg.languages.registry import installed
from support.sessions import do, session_on

TACHYON = installed()["tachyon"]


def on(text):
    return session_on(text, "a.tachyon")


def stack(session):
    return [value.text for value in session.machine.stack(0, 0, 99)][::-1]


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        (["2 3", "// nothing", "+"], ["5"]),
        (["'g [ f f ] #", "'f [ inc ] #", "1 g", "'f [ dec ] #", "9 g"], ["3", "7"]),
        (["[ 007 [ x ] ]", "'y"], ["[ 7 [ x ] ]", "'y"]),
        (["TRUE [ 1 ]", "[ 2 ]", "if dstk"], ["1"]),
        (["begin 'x 1 #", "begin 'x 2 #", "end 'x $"], ["1"]),
    ],
)
def test_lines_do_what_their_program_does(lines, expected):
    typed, saved = on(TACHYON.blank), on(TACHYON.program_of(lines))
    do(typed, *(f"!{line}" for line in lines))
    do(saved, "continue")
    assert stack(typed) == stack(saved) == expected
    assert typed.machine.host.output() == saved.machine.host.output()


def test_call_makes_every_kind_of_argument():
    session = on("'- [ ] # 'f [ ] #")
    do(session, "continue", 'call f(-3, TRUE, [ 1 2 ], "w", -9223372036854775807 - 1)')
    assert stack(session) == ["-3", "TRUE", "[ 1 2 ]", "'w", "-9223372036854775808"]


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("![ new", "never closed"),
        ("call dup([1, 2])", "has commas"),
        ('call dup("a b")', "is not an integer"),
    ],
)
def test_refused_code_changes_nothing(command, message):
    session = on("1")
    assert message in session.execute(command).error
    assert session.machine.cell_named("new", 0) is None
    assert do(session, "call inc(1)").result == 2


def test_code_is_refused_only_while_a_list_is_open():
    text = "'f [ 2 [ dup 0 > ] [ dec ] while ] # f 7"
    whole, refused = on(text), 0
    do(whole, "continue")
    for step in range(whole.step + 1):
        session = on(text)
        do(session, f"goto {step}")
        if any("…" in value for value in stack(session)):
            refused += 1
            assert "list is open" in session.execute("!1").error
            do(session, "next list")
        do(session, "!'g [ 1 [ dup 0 != ] [ dec ] while drop ] # g", "continue")
        assert stack(session) == ["0", "7"]
    assert refused


def test_the_program_runs_a_typed_list_and_stops_in_it():
    session = on("'f [ 0 ] # 1 f 3")
    do(session, "goto 5", "!'f [ 2 + ] #", "break f", "continue")
    frames = session.machine.frames(0, 9)
    assert [(one.name, one.span.file) for one in frames] == [
        ("f", "<typed-1>"),
        ("main", "a.tachyon"),
    ]
    do(session, "!5 f")
    assert [one.name for one in session.machine.frames(0, 9)] == ["f", "typed code"]
    do(session, "undo", "continue")
    assert stack(session) == ["3", "3"]


def test_next_list_passes_over_a_typed_list_and_its_items_can_be_seen():
    session = on("")
    do(session, "![ 1 [ 2 ] ] 3", "goto 0", "next list")
    [value] = session.machine.stack(0, 0, 9)
    assert [item.text for item in session.machine.items(value.handle, 0, 9)] == ["1", "[ 2 ]"]


def test_undo_forgets_a_binding():
    session = on("")
    do(session, "!'f [ 1 ] #", "undo", "!f")
    assert "not bound" in session.machine.fault().message


def test_unfinished_lines():
    lines = ["'f [ [ ]", "[ // ]", "[ ]", "// [", "] [ ["]
    assert [*map(TACHYON.is_unfinished, lines)] == [True, True, False, False, False]
