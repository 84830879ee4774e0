import sys
from pathlib import Path

import pytest

from stackdbg.debugger import Session
from stackdbg.languages.registry import installed
from support.cli import saved

RECORDINGS = Path(__file__).parents[1] / "fixtures" / "recordings" / "v1"
EXAMPLES = {
    "ivth": "fibonacci",
    "back": "pipeline",
    "cachi": "waves",
    "caique": "church",
    "tachyon": "factorial",
    "lc3": "buggy",
}


def look_at_everything(editor):
    seen = 0
    for thread in editor.ask("threads")["threads"]:
        for frame in editor.ask("stackTrace", threadId=thread["id"])["stackFrames"][:1]:
            for scope in editor.ask("scopes", frameId=frame["id"])["scopes"]:
                size = scope.get("indexedVariables", scope.get("namedVariables"))
                assert len(editor.values(scope["variablesReference"])) == size
            if at := frame.get("instructionPointerReference"):
                code = editor.ask("disassemble", memoryReference=at, instructionCount=1)
                assert code["instructions"][0]["instruction"]
            seen += 1
    assert seen


@pytest.mark.parametrize(("language", "stem"), EXAMPLES.items())
def test_every_language_runs_to_its_end_and_back(editor, language, stem):
    path = next(one.path for one in installed()[language].examples() if Path(one.path).stem == stem)
    reference = Session.open(path, options={"seed": 1})
    reference.execute("continue")
    assert editor.start(path, seed=1)["reason"] == "entry"
    first = editor.place()
    assert editor.move("stepIn")["reason"] == "step"
    look_at_everything(editor)
    assert editor.move("continue")["reason"] == "end"
    assert editor.printed() == reference.machine.host.output().decode()
    assert editor.frame()["source"]["path"] == path
    look_at_everything(editor)
    assert editor.move("stepBack")["reason"] == "step"
    look_at_everything(editor)
    assert editor.move("reverseContinue")["reason"] == "entry"
    assert editor.place() == first
    editor.move("continue")
    editor.ask("continue", threadId=1)
    assert editor.event("exited") == {"exitCode": 0}
    editor.event("terminated")


@pytest.mark.parametrize("name", ["ivth", "back", "lc3-object"])
def test_a_recording_opens_with_sources_by_reference(editor, name):
    path = RECORDINGS / f"{name}.sdbg"
    reference = Session.open(path)
    editor.launch(path)
    editor.move("configurationDone")
    assert editor.value("step") == str(reference.timeline.step)
    source = editor.ask("loadedSources")["sources"][0]
    assert "path" not in source
    text = editor.ask("source", sourceReference=source["sourceReference"])["content"]
    assert text == reference.program.sources[0].text
    editor.move("stepBack")
    assert int(editor.value("step")) < reference.timeline.step


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"program": None}, "`program` is missing"),
        ({"program": "gone.ivth"}, "cannot read it"),
        ({"files": [1]}, "each of `files` must be a string"),
        ({"lang": "ivt"}, "did you mean `ivth`"),
        ({"cwd": "nowhere"}, "`cwd` is not a folder"),
        ({"quantum": 2}, "quantum is for Back programs"),
        ({"options": {"sead": 2}}, "did you mean `seed`"),
        ({"max-steps": True}, "max-steps must be a whole number"),
        ({"input": "", "inputFile": "x"}, "not both"),
        ({"inputFile": "gone"}, "cannot read it"),
        ({"program": "a.sdbg", "seed": 1}, "drop `seed`"),
        ({"program": "program.ivth", "stopOnEntry": "yes"}, "true or false"),
    ],
)
def test_a_bad_launch_says_why_and_another_may_follow(editor, tmp_path, arguments, cause):
    path = saved(tmp_path, "1 .n")
    assert cause in editor.refused("launch", **{"program": str(path)} | arguments)
    assert editor.start(path)["reason"] == "entry"


@pytest.mark.parametrize("start", ["file://", "file://localhost", "FILE://LocalHost", "file:"])
def test_every_spelling_of_a_file_uri(editor, tmp_path, start):
    editor.launch(saved(tmp_path, "1\n2 .n", "a b.ivth").as_uri().replace("file://", start))
    assert editor.set_breakpoints({"line": 2})[0]["verified"]


@pytest.mark.skipif(sys.platform == "win32", reason="there, it names a shared folder")
def test_a_file_on_another_computer_is_refused(editor):
    assert "another computer" in editor.refused("launch", program="file://elsewhere/a.ivth")


def test_load_errors_have_places(editor, tmp_path):
    path = saved(tmp_path, "a [\n  dupp ]", "bad.back")
    assert f"{path}:2:3: error" in editor.refused("launch", program=str(path))
    editor.ask("initialize")
    (output,) = editor.outputs
    assert (output["source"]["path"], output["line"], output["column"]) == (str(path), 2, 3)


ECHO = ".ORIG x3000\nGETC\nOUT\nHALT\n.END\n"


@pytest.mark.parametrize(
    "arguments",
    [
        {"input": "k", "noDebug": True, "stopOnEntry": True, "lc3-edition": 2},
        {"inputFile": "keys", "stopAtEnd": False, "options": {"lc3-edition": "3"}},
    ],
)
def test_a_run_can_end_at_once(editor, tmp_path, arguments):
    (folder := tmp_path / "in").mkdir()
    saved(folder, "k", "keys")
    saved(folder, ECHO, "echo.txt")
    editor.launch("echo.txt", lang="lc3", cwd="in", **arguments)
    editor.ask("configurationDone")
    editor.event("terminated")
    assert [one["event"] for one in editor.events] == ["exited"]
    assert editor.printed() == "k"


def test_waiting_for_input_says_how_to_give_it(editor, tmp_path):
    editor.start(saved(tmp_path, ECHO, "echo.asm"))
    assert editor.move("continue")["reason"] == "input"
    assert "`input TEXT`" in editor.printed("console")
    editor.type("input z")
    assert editor.move("continue")["reason"] == "end"
    assert editor.printed() == "z"


def test_restart_reads_the_file_again_and_keeps_breakpoints(editor, tmp_path):
    editor.launch(path := saved(tmp_path, "1\n2 .n"))
    (point,) = editor.set_breakpoints({"line": 2})
    editor.move("configurationDone")
    path.write_text(": oops")
    assert ":1:1: error" in editor.refused("restart")
    assert editor.value("top") == "1"
    path.write_text("5\n\n2 .n")
    assert editor.move("restart")["hitBreakpointIds"] == [point["id"]]
    assert editor.event("breakpoint")["breakpoint"]["line"] == 3
    assert editor.value("top") == "5"
    editor.ask("terminate")
    editor.event("terminated")


def test_the_end_of_a_proof_says_that_its_claims_hold(editor, tmp_path):
    editor.start(saved(tmp_path, "[A] idm == [A] [A]", "a.caique"))
    assert "the claim holds" in editor.move("continue")["text"]
