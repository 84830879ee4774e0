import pytest

from support.cli import saved

CALLS = ": twice dup + ;\n1 twice .n\n2 twice .n\n3 twice .n\n"
DUP = {"line": 1, "column": 9}
ENDLESS = ": spin 0\n1 +\n0 0br -5 ;\n: outer spin ;\nouter 7"


@pytest.mark.parametrize(
    ("moves", "place"),
    [
        ("next next", (2, 9)),
        ("stepIn stepIn", (1, 9)),
        ("stepIn stepIn stepOut", (2, 9)),
        ("next next stepBack stepIn", (2, 9)),
        ("next:line", (3, 1)),
        ("next:line next:line stepBack:line", (3, 9)),
        ("stepIn:instruction stepIn:instruction stepBack:instruction", (2, 3)),
    ],
)
def test_steps(editor, tmp_path, moves, place):
    editor.start(saved(tmp_path, CALLS))
    editor.move("next")  # The definition.
    for move in moves.split():
        command, _, granularity = move.partition(":")
        assert editor.move(command, granularity=granularity or None)["reason"] == "step"
    assert editor.place() == place


@pytest.mark.parametrize(
    ("point", "tops"),
    [
        (DUP, ["1", "2", "3"]),
        ({"line": 1, "column": 13, "condition": "top > 1"}, ["2", "3"]),
        (DUP | {"hitCondition": "2"}, ["2"]),
        (DUP | {"hitCondition": "= 2"}, ["2"]),
        (DUP | {"hitCondition": "> 1"}, ["2", "3"]),
        (DUP | {"hitCondition": "< 3"}, ["1", "2"]),
        (DUP | {"hitCondition": "<=9"}, ["1", "2", "3"]),
        (DUP | {"hitCondition": "% 2 == 0"}, ["2"]),
        ({"line": 3, "column": 9}, ["4"]),
    ],
)
def test_breakpoints_stop_in_both_directions(editor, tmp_path, point, tops):
    editor.start(saved(tmp_path, CALLS))
    (placed,) = editor.set_breakpoints(point)
    for command, expected in (("continue", tops), ("reverseContinue", tops[::-1])):
        seen = []
        while editor.move(command)["hitBreakpointIds"] == [placed["id"]]:
            seen.append(editor.value("top"))
        assert seen == expected


def test_a_breakpoint_on_the_first_token_hits(editor, tmp_path):
    editor.launch(saved(tmp_path, CALLS))
    editor.set_breakpoints({"line": 1}, DUP | {"logMessage": "got {top}"})
    assert editor.move("configurationDone")["reason"] == "breakpoint"
    assert editor.value("step") == "0"
    editor.move("continue")
    assert editor.printed("console").split()[:6] == ["got", "1", "got", "2", "got", "3"]


def test_unplaced_breakpoints_say_why(editor, tmp_path):
    editor.start(saved(tmp_path, CALLS))
    points = editor.set_breakpoints(
        {"line": 99}, {"line": 1, "condition": "tpo"}, {"line": 1, "hitCondition": "x"}, {}
    )
    for point, cause in zip(points, ["no line 99", "`top`", "count", "missing"], strict=True):
        assert not point["verified"] and cause in point["message"]
    assert editor.move("continue")["reason"] == "end"


def test_the_console_takes_the_same_hit_conditions(editor, tmp_path):
    editor.start(saved(tmp_path, CALLS))
    assert "hits >=4" in editor.type("break 1 hits > 3")
    assert "hits <=2 if top" in editor.type("watch depth hits < 3 if top")
    for rule in ("< 1", "> 2 == 0", ">" + "9" * 18):
        (point,) = editor.set_breakpoints(DUP | {"hitCondition": rule})
        assert "count from 1" in point["message"]


def test_function_and_instruction_breakpoints(editor, tmp_path):
    editor.start(saved(tmp_path, CALLS))
    editor.ask("setFunctionBreakpoints", breakpoints=[{"name": "twice"}])
    assert editor.move("continue")["reason"] == "function breakpoint"
    here = editor.frame()["instructionPointerReference"]
    editor.ask("setFunctionBreakpoints", breakpoints=[])
    editor.ask("setInstructionBreakpoints", breakpoints=[{"instructionReference": here}])
    assert editor.move("continue")["reason"] == "instruction breakpoint"
    assert editor.value("top") == "2"
    editor.type("delete")
    assert not editor.event("breakpoint")["breakpoint"]["verified"]


def test_columns_count_utf16_units_from_where_the_editor_says(editor, tmp_path):
    path = saved(tmp_path, "(* 😀 *) 1 2\n3")
    editor.ask("initialize", linesStartAt1=False, columnsStartAt1=False, pathFormat="uri")
    editor.ask("launch", program=path.as_uri())
    editor.path = path.as_uri()
    found = editor.ask("breakpointLocations", source={"path": editor.path}, line=0)["breakpoints"]
    assert [(one["line"], one["column"]) for one in found] == [(0, 9), (0, 11)]
    editor.set_breakpoints({"line": 0, "column": 11})
    editor.move("configurationDone")
    assert (editor.place(), editor.frame()["source"]["path"]) == ((0, 11), editor.path)


@pytest.mark.parametrize("command", ["continue", "next"])
def test_an_endless_run_takes_breakpoints_and_pauses(editor, tmp_path, command):
    editor.start(saved(tmp_path, ENDLESS))
    editor.type("until 5")
    editor.event("stopped")
    editor.ask(command, threadId=1)
    assert "running" in editor.refused("stepIn", threadId=1)
    editor.set_breakpoints({"line": 5, "column": 7})
    editor.set_breakpoints({"line": 2})
    assert editor.event("stopped")["reason"] == "breakpoint"
    editor.set_breakpoints()
    editor.ask("stepOut", threadId=1)
    editor.set_breakpoints()
    assert editor.move("pause")["reason"] == "pause"
    editor.ask("continue", threadId=1)
    editor.ask("disconnect")


def test_a_long_way_back_takes_breakpoints_and_pauses(editor, tmp_path):
    editor.start(saved(tmp_path, ENDLESS))
    editor.type("goto 3000000")
    editor.event("stopped")
    editor.set_breakpoints({"line": 2, "condition": "top < 0"})
    editor.ask("reverseContinue", threadId=1)
    assert editor.move("pause")["reason"] == "pause"
    editor.ask("reverseContinue", threadId=1)
    editor.set_breakpoints({"line": 3})
    assert editor.event("stopped")["reason"] == "breakpoint"
    assert 0 < int(editor.value("step")) < 3_000_000


def test_a_fault_is_a_place_to_go_back_from(editor, tmp_path):
    editor.start(saved(tmp_path, "1 drop\ndrop"))
    assert editor.move("continue")["reason"] == "exception"
    info = editor.ask("exceptionInfo", threadId=1)
    assert info["exceptionId"] == "fault" and ":2:1: error" in info["details"]["stackTrace"]
    assert editor.frame()["source"]["presentationHint"] == "deemphasize"
    editor.move("stepBack")
    assert editor.place() == (2, 1)
    assert "not stopped at a fault" in editor.refused("exceptionInfo", threadId=1)
    editor.move("continue")
    editor.ask("continue", threadId=1)
    assert editor.event("exited") == {"exitCode": 70}


def test_threads_step_apart_and_deadlock(editor, tmp_path):
    editor.start(saved(tmp_path, "a [ 1 2 drop drop ]\nb [ 3 4 recv ]", "two.back"), quantum=1)
    assert editor.ask("threads")["threads"] == [{"id": 1, "name": "a"}, {"id": 2, "name": "b"}]
    assert editor.move("next", thread=2)["threadId"] == 2
    assert editor.values(editor.scope("Stack", thread=2)) == ["3"]
    frame = editor.frame(2)["id"]
    assert editor.ask("evaluate", expression="p top", context="repl", frameId=frame)[
        "result"
    ].startswith("top = 3")
    stop = editor.move("continue")
    assert (stop["reason"], stop["threadId"]) == ("exception", 2)
    assert editor.ask("exceptionInfo", threadId=2)["exceptionId"] == "deadlock"
    assert editor.move("stepBack", thread=2)["reason"] == "step"


def test_output_is_rewound_and_split_characters_stay_whole(editor, tmp_path):
    editor.start(
        saved(
            tmp_path,
            ".ORIG x3000\n"
            + "".join(f"LD R0, B{n}\nOUT\n" for n in range(3))
            + "HALT\nB0 .FILL xC3\nB1 .FILL xA9\nB2 .FILL x1B\n.END",
            "bytes.asm",
        )
    )
    editor.set_breakpoints({"line": 4})
    editor.move("continue")
    assert editor.printed() == ""
    editor.move("continue")
    editor.move("reverseContinue")
    assert "output rewound" in editor.printed("console")
    editor.move("continue")
    assert editor.printed() == "é␛é␛"


def test_output_streams_and_a_flood_is_bounded(editor, tmp_path, monkeypatch):
    monkeypatch.setattr("stackdbg.dap.output._MOST_BYTES", 1000)
    editor.start(saved(tmp_path, ": f 65 .c 0 0br -5 ; f"), **{"max-steps": 200_000})
    assert editor.move("continue")["reason"] == "limit"
    assert len(editor.printed()) == 1000 + 16 * 1024
    assert "bytes of output not shown" in editor.printed("console")
    editor.outputs.clear()
    editor.ask("restart", arguments={"program": editor.path})
    editor.wait_for_output("AAA")
    assert editor.move("pause")["reason"] == "pause"


def test_typed_code_answers_and_never_ends_the_session(editor, tmp_path):
    editor.start(saved(tmp_path, CALLS))
    editor.move("next")
    assert editor.type("call twice(4)").startswith("twice(4) = 8")
    assert editor.event("stopped")["reason"] == "step"
    assert "never closed" in editor.refused("evaluate", expression="!: open", context="repl")
    editor.type("!: thrice dup twice + ; 5 .n")
    editor.event("stopped")
    offered = editor.ask("completions", text="!1 thr", column=7)["targets"]
    assert [(one["label"], one["start"]) for one in offered] == [("thrice", 4)]
    assert editor.printed() == "5"
    editor.move("continue")
    editor.type("!1 thrice")
    editor.event("stopped")
    assert editor.value("top") == "3"
    assert "terminated" not in [one["event"] for one in editor.events]


def test_typed_sources_come_and_go_each_with_its_own_reference(editor, tmp_path):
    editor.start(saved(tmp_path, CALLS))
    editor.type("!1 +")
    assert editor.event("stopped")["reason"] == "exception"
    old = editor.frame()["source"]
    assert editor.event("loadedSource") == {"reason": "new", "source": old}
    (placed,) = editor.ask("setBreakpoints", source=old, breakpoints=[{"line": 1}])["breakpoints"]
    assert placed["verified"]
    editor.type("undo")
    editor.event("stopped")
    assert editor.event("loadedSource") == {"reason": "removed", "source": old}
    assert not editor.event("breakpoint")["breakpoint"]["verified"]
    editor.ask("setFunctionBreakpoints", breakpoints=[{"name": "inc"}])
    editor.type("!: inc 1 + ;")
    editor.event("stopped")
    editor.type("call inc(1)")
    assert editor.event("stopped")["reason"] == "function breakpoint"
    texts = [editor.ask("source", **one)["content"] for one in (old, editor.frame()["source"])]
    assert texts == ["1 +", ": inc 1 + ;"]


def test_endless_typed_code_takes_a_new_breakpoint(editor, tmp_path, monkeypatch):
    monkeypatch.setattr("stackdbg.dap.console._PATIENCE_SECONDS", 0)
    editor.start(saved(tmp_path, ENDLESS))
    editor.move("next")
    editor.type("!9 spin")
    editor.event("continued")
    editor.set_breakpoints({"line": 2})
    assert editor.event("stopped")["reason"] == "breakpoint"
    assert editor.value("depth") == "2"
