"""What the editor is told when the place or the values change behind its back."""

import pytest

from support.cli import saved

THREADS = "a [ 1 drop ]\nb [ 2 3 4 drop drop drop ]"
COUNT = ".ORIG x3000\nADD R1, R1, #1\nADD R1, R1, #2\nLD R2, CELL\nHALT\nCELL .FILL 0\n.END\n"


def told(editor):
    """The names of the events so far, and the body of the last."""
    editor.ask("threads")
    events, editor.events = editor.events, []
    return [one["event"] for one in events], events and events[-1]["body"]


@pytest.mark.parametrize("line", ["thread 1", "goto 2", "step", "schedule 1", "restart"])
def test_a_quick_command_ends_one_stop_before_it_tells_of_the_next(editor, tmp_path, line):
    editor.start(saved(tmp_path, THREADS, "two.back"))
    editor.type(line)
    assert [one["event"] for one in editor.events] == ["continued"], "the answer comes between"
    names, stop = told(editor)
    assert names == ["continued", "stopped"]
    assert stop["description"].endswith(f"at step {editor.value('step')}")


@pytest.mark.parametrize("command", ["next", "stepBack", "reverseContinue"])
def test_a_move_of_one_thread_ends_the_stop_of_all(editor, tmp_path, command):
    editor.start(saved(tmp_path, THREADS, "two.back"))
    editor.move(command, thread=2)
    assert editor.event("continued")["allThreadsContinued"]


def test_a_move_of_the_only_thread_needs_no_telling(editor, tmp_path):
    editor.start(saved(tmp_path, "1 2"))
    editor.move("next")
    assert told(editor)[0] == []


@pytest.mark.parametrize("way", ["console", "setVariable", "setExpression"])
def test_setting_the_pc_is_a_stop_at_the_new_line(editor, tmp_path, way):
    editor.launch(saved(tmp_path, COUNT, "count.asm"))
    editor.set_breakpoints({"line": 2})
    editor.move("configurationDone")
    if way == "console":
        editor.type("set PC = x3002")
    else:
        reference = editor.scope("Registers")
        editor.ask(way, variablesReference=reference, name="PC", expression="PC", value="x3002")
    names, stop = told(editor)
    assert names == (["continued", "stopped"] if way == "console" else ["stopped"])
    assert stop["hitBreakpointIds"] == []
    assert editor.place() == (4, 1)


def test_mending_a_fault_is_a_stop_that_is_no_exception(editor, tmp_path):
    editor.start(saved(tmp_path, "a [ 1 0 / ]", "zero.back"))
    assert editor.move("continue")["reason"] == "exception"
    editor.type("set top = 1")
    assert told(editor)[1]["reason"] == "step"


@pytest.mark.parametrize(
    ("takes_invalidated", "names"), [(True, ["invalidated"]), (False, ["continued", "stopped"])]
)
def test_every_editor_hears_of_a_value_set_in_the_console(
    editor, tmp_path, takes_invalidated, names
):
    editor.start(saved(tmp_path, COUNT, "count.asm"))
    editor.ask("initialize", supportsInvalidatedEvent=takes_invalidated)
    editor.type("set R1 = 5")
    assert told(editor)[0] == names
    editor.ask("setExpression", expression="R1", value="6")
    assert "stopped" not in told(editor)[0]


def test_a_finished_thread_is_not_the_end_of_the_program(editor, tmp_path):
    editor.start(saved(tmp_path, THREADS, "two.back"))
    editor.set_breakpoints({"line": 2, "column": 9})
    editor.move("continue")
    editor.type("thread 0")
    assert editor.event("stopped")["threadId"] == 1
    frame = editor.frame()
    assert (frame["name"], frame.get("source")) == ("(this thread has ended)", None)
    editor.type("thread all")
    editor.event("stopped")
    assert editor.frame(editor.move("continue")["threadId"])["name"] == "(end of the program)"
