import pytest

from stackdbg.debugger import Session
from support.sessions import do, example, session_on


def lines(reply):
    return [one["line"] for one in reply.result["lines"]]


DEFINITIONS = [
    ("a.ivth", "1\n: w\n 2\n;\n: v 3 ;\n", ": w\n 4\n;\n5"),
    ("a.back", "( first )\n: w\n 2\n;\nmain [ 3 ]\n", ": w\n 4\n;\n5"),
    ("a.tachyon", "1\n'w [\n 2\n] #\n3\n", "'w [\n 4\n] #\n5"),
    ("a.cachi", "1\n>w\n 2\nend\n3\n", ">w\n 4\nend\n5"),
    ("a.caique", "[A]\nw := [\n B\n]\n[C]\n", "w := [\n D\n]\n[E]"),
]


@pytest.mark.parametrize(("name", "text", "typed"), DEFINITIONS)
def test_see_shows_a_whole_definition_and_the_latest(name, text, typed):
    session = session_on(text, name, {"engine": "rewrite"} if name == "a.caique" else {})
    assert lines(do(session, "see w")) == [2, 3, 4]
    reply = do(session, "step 9", f"eval {typed}", "see w")
    assert (reply.result["file"], lines(reply)) == ("<typed-1>", [1, 2, 3])
    assert do(session, "list w").result["file"] == "<typed-1>"
    assert do(session, "undo", "see w").result["file"] == name


def test_see_follows_a_word_that_is_defined_again():
    session = session_on(": w 1 ;\nw\n: w 2 ;\nw")
    assert lines(do(session, "step 2", "see w")) == [1]
    assert lines(do(session, "continue", "see w")) == [3]


@pytest.fixture
def lc3():
    return Session.open(example("buggy.asm"))


def test_routines_data_and_instructions(lc3):
    assert lines(do(lc3, "see bar")) == [*range(33, 44)]
    assert lines(do(lc3, "see main")) == [*range(10, 19)]
    assert lines(do(lc3, "see SCORES")) == [46, 47, 48, 49]
    assert do(lc3, "see puts").text.startswith("PUTS\n  TRAP x22")
    assert "did you mean `DIGIT`?" in lc3.execute("see DIGT").error


def test_list_marks_the_next_line_and_gives_addresses(lc3):
    assert "▶  10 x3000 |         LEA  R1, SCORES" in do(lc3, "list").text
    assert lines(do(lc3, "list 1")) == [*range(1, 12)]
    assert lines(do(lc3, "list x3011")) == lines(do(lc3, "list BAR")) == [*range(28, 39)]
    assert lines(do(lc3, "list SAVE_R7"))[-1] == 55
    assert "ends at line 55" in lc3.execute("list 56").error
    assert "no source line" in lc3.execute("list x5000").error


def test_list_without_addresses_and_at_the_end():
    assert do(session_on("1\n2\n"), "continue", "list").text == "test.ivth\n    1 | 1\n    2 | 2"
