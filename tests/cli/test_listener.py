import os
import signal
from pathlib import Path

import pytest
from prompt_toolkit.application import create_app_session
from prompt_toolkit.completion import CompleteEvent
from prompt_toolkit.document import Document
from prompt_toolkit.input import create_pipe_input
from prompt_toolkit.output import DummyOutput

from stackdbg.cli.listener.listener import Listener
from stackdbg.cli.listener.prompt import Words
from stackdbg.languages.registry import language_named
from support.cli import saved, spawn, stackdbg
from support.sessions import session_on

TWICE = ": twice dup + ;"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def answers(*lines, lang="ivth", options=()):
    outcome = stackdbg("repl", "--lang", lang, "--json", *options, stdin="\n".join(lines))
    assert (outcome.code, outcome.stderr) == (0, "")
    return outcome.objects


def said(*lines, lang="ivth"):
    return stackdbg("repl", "--lang", lang, stdin="\n".join(lines)).stdout


def stacks(*lines, **more):
    return [" ".join(answer["stack"]) for answer in answers(*lines, **more)]


def test_a_line_gives_its_output_and_then_the_stack():
    assert said("2 3 +", "", "dup .n 27 .c") == "  stack: 5\n5␛\n  stack: 5\n"


def test_an_open_definition_goes_on_and_a_colon_in_it_is_code():
    lines = ": :x 1 ;", ": two", "", ":x :x +", "; two", ": open"
    found = answers(*lines)
    assert [one["wants"] for one in found] == ["code", "more", "more", "code", "more", "code"]
    assert found[3]["stack"] == ["2"]
    assert "never closed" in found[-1]["error"]


def test_a_fault_is_reported_and_the_whole_line_taken_back():
    _, failed, after = answers("1", ": w 9 ; 7 .n +", "w")
    assert (failed["ok"], failed["taken_back"], failed["reason"]) == (False, True, "fault")
    assert failed["error"].startswith("<typed-2>:1:14: error: stack underflow")
    assert (failed["stack"], failed["output"]) == (["1"], "")
    assert "unknown word `w`" in after["error"]
    assert said("7 .n +").startswith("7\n<typed-1>:1:6: error:")


def test_a_line_that_reaches_the_limit_is_taken_back():
    _, endless, after = answers("1", "0 0br -3", "2 +", options=["--max-steps", 100])
    assert (endless["reason"], endless["taken_back"], after["stack"]) == ("limit", True, ["3"])


def test_a_deadlock_is_taken_back():
    failed = answers("1", "2 recv", lang="back")[-1]
    assert (failed["reason"], failed["taken_back"], failed["stack"]) == ("deadlock", True, ["1"])


def test_a_line_that_wants_input_gets_the_next_line_or_the_end():
    found = answers(", , +", "4", ":print top", ":input 5\\n", ",", lang="back")
    assert [one["wants"] for one in found] == ["input"] * 3 + ["code", "input", "code"]
    assert (found[-1]["stack"], found[-1]["taken_back"]) == (["9"], True)


def test_undo_takes_back_only_the_last_line_even_from_the_past():
    assert stacks("1", "2", "3", ":goto start", ":undo", ":undo")[-2:] == ["1 2", "1"]


def test_code_typed_in_the_past_runs_in_the_present():
    assert said("1 .n", "2", ":goto start", "3").endswith("present\n  stack: 2 3\n")


def test_code_runs_inside_a_stopped_line_and_only_it_is_taken_back():
    found = stacks(TWICE, ":break twice", "4 twice", "1 +", "+", ":continue")
    assert found[2:] == ["4", "5", "5", "10"]


def test_eval_stays_at_its_fault_until_the_next_line():
    _, faulted, after = answers("1", ":eval 2 + +", "5")
    assert (faulted["reason"], faulted["taken_back"], faulted["stack"]) == ("fault", False, ["3"])
    assert (after["stack"], after["frames"]) == (["1", "5"], [])


def test_a_line_that_faults_after_a_breakpoint_goes_with_what_ran_inside_it():
    assert stacks(TWICE, ":break twice", "4 twice + +", "1", ":continue", "7")[-1] == "7"


def test_registers_are_shown_with_what_changed_and_a_key_comes_without_enter():
    rows = said("ADD R1, R0, #5", "GETC", "a", "GETC", "\n", lang="lc3").splitlines()
    firsts = [" ".join(row.split()[:2]) for row in rows if "R0=" in row]
    assert firsts[1:] == ["R0=x0000 R1=x0005~", "R0=x0061~ R1=x0005", "R0=x000A~ R1=x0005"]


def test_a_breakpoint_follows_a_word_that_is_defined_again():
    found = answers(TWICE, ":break twice", ": twice 2 copy + ;", "1 twice")
    assert (found[-1]["reason"], found[-1]["file"]) == ("breakpoint", "<typed-2>")


@pytest.mark.parametrize(
    ("line", "advice"),
    [
        ("back 2", "write `:back 2`"),
        (":twice dup + ;", "leave a space: `: twice`"),
        (":sav x", "did you mean `:save`"),
        (":save", "name the file"),
        (":save x", "nothing to save"),
        (":save .", "is a folder"),
        (":help", ":save FILE"),
    ],
)
def test_advice(line, advice):
    assert advice in said(line)


def test_save_writes_the_lines_that_stand_and_warns_of_the_rest():
    lines = TWICE, "+", "9", ":undo", ":call twice(4)", ":set top = 1", ":break twice", "twice", "7"
    answer = answers(*lines, ":goto start", ":save mine")[-1]
    assert Path("mine.ivth").read_text() == f"{TWICE}\n4 twice\n"
    ended, nested, edited = (message["text"] for message in answer["messages"])
    assert ("`twice`" in ended, "`7`" in nested, "`:set`" in edited) == (True, True, True)


@pytest.mark.parametrize(
    ("lang", "lines", "output"),
    [
        ("back", [": twice", "dup + ;", "21 twice ."], "42"),
        ("cachi", [">twice", "dup + end", "21 @twice out"], "42\n"),
        ("caique", ["twice := dup cat", "[A", "] twice"], "[A A]\n"),
        ("lc3", ["AND R0, R0, #0", "ADD R0, R0, #10", "OUT"], "\n"),
        ("tachyon", ["'twice [", "dup + ] #", "21 twice dstk"], "42\n"),
    ],
)
def test_the_saved_program_runs(lang, lines, output):
    found = answers(*lines, ":save mine", lang=lang)
    assert [one["ok"] for one in found] == [True] * 4
    assert stackdbg("run", found[-1]["result"]).stdout == output


def test_save_replaces_only_its_own_file_unless_told(tmp_path):
    other = saved(tmp_path, "precious", "other.ivth")
    found = answers("1", ":save other", ":save mine", "2", ":save", ":save none/x")
    assert [one["ok"] for one in found] == [True, False, True, True, True, False]
    assert (other.read_text(), Path("mine.ivth").read_text()) == ("precious", "1\n2\n")
    answers("3", ":save! other")
    assert other.read_text() == "3\n"


def test_save_keeps_what_an_editor_has_changed_since():
    listener = Listener(session_on(""))
    for line in "1", ":save mine":
        listener.take(line)
    Path("mine.ivth").write_text("edited")
    assert "`:save! mine.ivth`" in listener.take(":save").reply.error


def test_a_recording_of_it_verifies():
    answers(TWICE, "+", "2 twice .n", "3 .n", ":undo", options=["--record", "r.sdbg"])
    outcome = stackdbg("replay", "--verify", "r.sdbg")
    assert (outcome.code, outcome.stdout) == (0, "4")


def test_without_a_language_that_listens_the_choices_are_listed(monkeypatch):
    monkeypatch.setattr(language_named("back"), "blank", None)
    for words in [], ["--lang", "back"]:
        outcome = stackdbg("repl", *words)
        choices = outcome.stderr.partition("listener for ")[2]
        assert (outcome.code, "ivth" in choices, "back" in choices) == (2, True, False)


def test_the_console_says_how_to_type_code_and_how_to_take_it_back(tmp_path):
    text = stackdbg("repl", saved(tmp_path, "1"), stdin="2 3 +\n!+").stdout
    assert "`!2 3 +`" in text
    assert "`undo`" in text


@pytest.mark.parametrize(
    ("text", "offers"),
    [
        ("1 tw", [("twice", "yours")]),
        ("sw", [("swap", language_named("ivth").words()["swap"].signature)]),
        ("(* sw", []),
        ("1 ", []),
        (":sa", [("save", "Write the lines as a program")]),
        (":break tw", [("twice", "line 1")]),
    ],
)
def test_completion(text, offers):
    listener = Listener(session_on(""))
    for line in TWICE, ": twin ;", ":undo":
        listener.take(line)
    found = list(Words(listener).get_completions(Document(text), CompleteEvent(text_inserted=True)))
    assert [(one.text, one.display_meta_text) for one in found] == offers
    assert all(one.start_position == -2 for one in found)


def at_the_prompt(keys, lang="ivth"):
    with create_pipe_input() as keyboard, create_app_session(keyboard, DummyOutput()):
        keyboard.send_text(keys)
        return stackdbg("repl", "--lang", lang, terminal=True).stdout


def test_the_prompt_keeps_a_definition_whole_in_the_history(stackdbg_home):
    text = at_the_prompt(": junk\r\x03: twice\rdup + ;\r21 twice .n\r\x04")
    assert "\n42\n" in text
    assert "+: twice\n+dup + ;\n" in (stackdbg_home / "data/history/ivth").read_text()


def test_input_is_asked_for_and_stays_out_of_the_history(stackdbg_home):
    text = at_the_prompt("7 ,\r\x03, 1 + .\r41\r\x04", lang="back")
    assert "taken back" in text
    assert "\n42\n" in text
    assert "+41" not in (stackdbg_home / "data/history/back").read_text()


@pytest.mark.skipif(os.name == "nt", reason="needs Unix signals")
def test_ctrl_c_takes_back_only_the_running_line():
    with spawn("repl", "--lang", "ivth") as child:
        child.stdin.write(b"5\n: w 1 drop ;\n:log w running\n6 w 0 0br -4\n")
        child.stdin.flush()
        assert any(line.strip() == b"running" for line in child.stdout)
        child.send_signal(signal.SIGINT)
        output, _ = child.communicate(b"1 +\n")
    assert output.endswith(b"the line is taken back\n  stack: 5\n  stack: 6\n")


def test_no_command_loses_the_lines_or_the_saved_file_unasked():
    found = answers(
        TWICE, ":save kept", ":rerun", ":reload", "4 twice", ":restart", "3", ":save kept"
    )
    assert [one["ok"] for one in found] == [True, True, False, False, True, True, True, False]
    assert found[4]["stack"] == ["8"]
    assert TWICE in Path("kept.ivth").read_text()


def test_only_words_that_are_still_defined_are_suggested():
    assert "did you mean `twice`" in said(TWICE, "twicee")
    assert "did you mean" not in said(TWICE, ":undo", "twice")
