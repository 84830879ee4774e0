"""Lists, slices, texts, the `$` names and `old`: printing, comparing, setting and stopping."""

import pytest

from stackdbg.debugger import Session
from stackdbg.debugger.engine.timeline import History
from support.cli import stackdbg
from support.programs.lc3 import assembly
from support.sessions import do, everything, session_on

DATA = assembly(
    "LEA R0, MSG | PUTS | LD R1, A | ADD R1, R1, #1 | ST R1, A | HALT"
    ' | A .FILL -1 | .FILL 2 | .FILL 3 | MSG .STRINGZ "Hi\\n" | text .FILL 7 | old .FILL 8'
)


@pytest.fixture
def lc3():
    return session_on(DATA, "a.asm")


@pytest.mark.parametrize(
    ("expression", "value"),
    [
        ("[]", []),
        ("[1, 2 + 3, ['a', \"b\"]]", [1, 5, [97, "b"]]),
        ("mem[A:A+3]", [0xFFFF, 2, 3]),
        ("mem[A:A]", []),
        ("mem[A:A+2] == [-1, 2]", 1),
        ("[xFFFF, 2] == mem[A:A+2]", 1),
        ("[[-1]] == [mem[A:A+1]]", 1),
        ("mem[A:A+2] != [-1, 2, 3]", 1),
        ("mem[A:A+2] == [-1, 3]", 0),
        ("[1] == 1", 0),
        ("text(MSG)", "Hi\n"),
        ('text(MSG + 1) == "i\\n"', 1),
        ("mem[text] + mem[old]", 15),
        ("text(text + 2)", ""),
        ("$output", ""),
        ("$stack", []),
        (f"[{'0, ' * 999}0] == mem[x5000:x5000+1000]", 1),
    ],
)
def test_values(lc3, expression, value):
    assert lc3.evaluate(expression) == do(lc3, f"print {expression}").result == value


def test_how_they_are_shown(lc3):
    assert do(lc3, "print text(MSG)").text == 'text(MSG) = "Hi\\n"'
    assert do(lc3, "display mem[A:A+2]").text == "1: mem[A:A+2] = [xFFFF, x0002]"
    assert do(lc3, "log 4 {$output} {[1, 2]}", "continue").messages[0].text == '"Hi\\n" [1, 2]'


@pytest.mark.parametrize(
    ("command", "error"),
    [
        ("print [1, 2", "ends where it needs `,` or `]`"),
        ("print [1,]", "expected a value at column 4"),
        ("print [1] + 1", "`[1]` is not an integer"),
        ("print stack[0:1]", "expected `]`"),
        ("print mem[A:2]", "ends before it starts"),
        ("print mem[0:70000]", "65,536 at most"),
        ("print mem[xFFFF:x10001]", "mem[x10000] has no value"),
        ("print $stak", "`$stack`"),
        ("print $result", "no `call`"),
        ("print old(top)", "at step 0, the stack is empty"),
        ("print " + "[" * 50, "nest 40 deep"),
        ("print " + "[1, 2] == " * 200 + "1", "150 operators"),
        ("display [text(nope)]", "`nope` is not"),
        ("break 3 if old(mem[0:nope]) == []", "`nope` is not"),
        ("set A = [1, 70000]", "cannot set mem[x3007] to 70000"),
        ("set mem[xFDFF] = [1, 2, 3]", "among the devices"),
        ("set A = [1, [2]]", "only integers"),
        ("set mem[A:A+2] = [1]", "is 2 cells, but the value fills 1"),
        ("set R0 = [1]", "only in memory"),
        ('set R0 = "a"', "only an integer"),
        ('set $output = "a"', "cannot be set"),
        ("set $stack = 1", "takes a list"),
        ("set $stack = [1]", "set R6"),
    ],
)
def test_a_refusal_says_why_and_changes_nothing(lc3, command, error):
    do(lc3, "step 3", "back 2")
    before = everything(lc3.machine), lc3.furthest, lc3.evaluate("mem[xFDFF]")
    assert error in lc3.execute(command).error
    assert (everything(lc3.machine), lc3.furthest, lc3.evaluate("mem[xFDFF]")) == before


def test_set_fills_memory(lc3):
    assert do(lc3, "set A = [mem[A + 1], mem[A]]").text == "A = [x0002, xFFFF]"
    assert do(lc3, 'set MSG = "a=b"').text == 'MSG = "a=b"'
    do(lc3, "set mem[A+2:A+3] = [9]", "continue")
    assert lc3.evaluate("[mem[A:A+3], $output]") == [[3, 0xFFFF, 9], lc3.state().output]
    assert lc3.state().output.startswith("a=b")


def test_a_text_must_fit_its_block():
    session = session_on("main [ 3 alloc 0 ]", "a.back")
    do(session, "step 2", 'set mem[top] = "é!"')
    assert not session.execute('set mem[top] = "abc"').ok
    assert session.evaluate("text(top)") == "é!"
    do(session, "set mem[top] = -5")
    assert "not a character" in session.execute("print text(top)").error


def test_a_languages_own_lists_compare_item_by_item():
    session = session_on("[ 1 [ ] TRUE ] 5", "a.tachyon")
    do(session, "continue")
    assert session.evaluate("$stack == [[1, [], TRUE], 5]")
    assert not session.evaluate("stack[1] == [1, []]")
    assert session.evaluate("$stack") == ["[ 1 [ ] TRUE ]", 5]


@pytest.mark.parametrize(
    ("name", "text", "steps"),
    [
        ("a.ivth", "5 6 7 +", 3),
        ("a.back", "main [ 5 6 7 + ]", 3),
        ("a.tachyon", "5 6 7 +", 3),
        ("a.cachi", "5 6 7 + 1", 3),
        (
            "a.asm",
            assembly("LD R6, B | ADD R6, R6, #-3 | AND R0, R0, #0 | HALT | B .FILL x9000"),
            2,
        ),
    ],
)
def test_a_new_stack_is_replayed_recorded_and_has_an_origin(tmp_path, name, text, steps):
    session = session_on(text, name, history=History(spacing=2))
    session.record(path := tmp_path / "a.sdbg")
    do(session, f"step {steps}")
    assert session.evaluate("depth") == 3
    assert not session.execute(f"set $stack = [1, {2**70}]").ok
    for values in ([], [1] * 700, [8, 9]):
        do(session, f"set $stack = {values}")
        assert session.evaluate("[$stack, depth]") == [values, len(values)]
    assert "edit" in str(do(session, "origin stack[1]").result)
    after = do(session, "step", "print $stack").result
    assert after == ([8, 9] if name == "a.asm" else [17])
    assert do(session, "goto 0", "goto end", "print $stack").result == after
    assert Session.open(path).evaluate("$stack") == after
    assert stackdbg("replay", "--verify", path).code == 0


@pytest.mark.parametrize("engine", ["lc3", "rewrite"])
def test_caique_refuses_a_stack_of_integers(engine):
    session = session_on("[A] dup", "a.caique", {"engine": engine})
    assert "holds quotations" in session.execute("set $stack = [1]").error


def test_old_is_step_0_after_its_edits(lc3):
    do(lc3, "set A = 5", "step 5")
    assert lc3.evaluate("[old(mem[A]), mem[A], old($output), old(step)]") == [5, 6, "", 0]
    do(lc3, "goto 0", "set A = 7", "step 5")
    assert lc3.evaluate("old(mem[A])") == 7


def test_result_and_old_follow_the_last_call():
    session = session_on(": add + ;\n1 2")
    do(session, "continue", "call add(3, 4)", "call add(10)")
    assert session.evaluate("[$result, $stack, old(depth) >= 3]") == [17, [1, 2, 17], 1]
    assert session.evaluate("old(stack[old(depth) - 3])") == 7
    do(session, "undo")
    assert session.evaluate("[$result, old(depth) < 3]") == [7, 1]
    do(session, "goto 0")
    assert not session.execute("print $result").ok


@pytest.mark.parametrize(
    ("command", "detail"),
    [
        ("watch mem[A:A+2]", "watch 1: mem[A:A+2] [xFFFF, x0002] → [x0000, x0002]"),
        ("watch $output", 'watch 1: $output "" → "H"'),
        ("watch step if mem[A] != old(mem[A]) and R1 == 0", "watch 1: step"),
        ('break 4 if $output == "Hi\\n"', "breakpoint 1"),
    ],
)
def test_stopping(lc3, command, detail):
    do(lc3, command, "continue")
    assert lc3.stop.detail.startswith(detail)


def test_signed_reads_a_word_as_negative_in_python_and_in_the_loop():
    session = session_on(assembly("AND R0, R0, #0 | L ADD R0, R0, #-1 | BR L"), "p.asm")
    do(session, "break 4 if signed(R0) < signed(R1) - 2", "continue")
    assert session.evaluate("[R0, signed(R0), signed(R0 + R0), signed(7)]") == [0xFFFD, -3, -6, 7]
