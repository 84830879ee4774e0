from base64 import b64decode, b64encode
from unittest.mock import patch

from support.cli import saved

STORE = ".ORIG x3000\nADD R1, R1, #5\nST R1, CELL\nLD R2, CELL\nHALT\nCELL .FILL x1234\n.END\n"


def read(editor, reference, count, offset=0):
    body = editor.ask("readMemory", memoryReference=reference, count=count, offset=offset)
    return b64decode(body["data"]).hex(), body["unreadableBytes"]


def test_the_stack_is_paged_and_can_be_set(editor, tmp_path):
    editor.start(saved(tmp_path, "1 2 3 4 + .n"))
    editor.type("step 4")
    editor.event("stopped")
    stack = editor.scope("Stack")
    assert editor.values(stack, start=1, count=2) == ["3", "2"]
    changed = editor.ask("setVariable", variablesReference=stack, name="stack[1]", value="top * 2")
    assert changed["value"] == "8"
    editor.event("invalidated")
    assert editor.ask("setExpression", expression="top", value="1")["value"] == "1"
    assert editor.ask("evaluate", expression="$stack")["result"] == "[1, 2, 8, 1]"
    assert editor.ask("setExpression", expression="$stack", value="[8, 1]")["value"] == "[8, 1]"
    editor.move("continue")
    assert editor.printed() == "9"
    assert "expire" in editor.refused("variables", variablesReference=stack)


def test_frames_are_paged(editor, tmp_path):
    editor.start(saved(tmp_path, ": a 1 ; : b a 2 ; : c b 3 ; c"))
    editor.ask("setFunctionBreakpoints", breakpoints=[{"name": "a"}])
    editor.move("continue")
    page = editor.ask("stackTrace", threadId=1, startFrame=1, levels=2)
    assert ([one["name"] for one in page["stackFrames"]], page["totalFrames"]) == (["b", "c"], 4)


def test_quotations_open(editor, tmp_path):
    editor.start(saved(tmp_path, "[dup [swap]] dup", "q.caique"))
    editor.move("next")
    (top,) = editor.ask("variables", variablesReference=editor.scope("Stack"))["variables"]
    assert editor.values(top["variablesReference"]) == ["dup", "[swap]"]


def test_only_the_console_runs_commands(editor, tmp_path):
    editor.start(saved(tmp_path, "1 2 + .n"))
    for context in ("hover", "watch", "clipboard", None):
        editor.refused("evaluate", expression="continue", context=context)
    assert editor.type("step + 7") == "7"
    editor.type("goto 3")
    editor.event("stopped")
    assert editor.type("top * 2") == "6"
    assert "+" in editor.type("origin")
    editor.type("set top = 4")
    editor.event("invalidated")
    assert "`continue`" in editor.refused("evaluate", expression="contniue", context="repl")
    assert "no mark" in editor.refused("evaluate", expression="goto x", context="repl")
    targets = editor.ask("completions", text="print to", column=9)["targets"]
    assert [(one["label"], one["start"], one["length"]) for one in targets] == [("top", 7, 2)]


def test_memory_is_bytes_with_the_high_one_first(editor, tmp_path):
    editor.start(saved(tmp_path, STORE, "store.asm"))
    cell = editor.ask("evaluate", expression="CELL")["memoryReference"]
    assert (cell, read(editor, cell, 2)) == ("0x6008", ("1234", 0))
    data = b64encode(b"\xff\x80").decode()
    assert editor.ask("writeMemory", memoryReference=cell, offset=1, data=data)["bytesWritten"] == 2
    assert read(editor, cell, 4) == ("12ff8000", 0)
    assert read(editor, cell, 1, offset=1) == ("ff", 0)
    assert read(editor, "0x0", 8, offset=-3) == ("", 3)
    assert read(editor, "0x1FFFF", 4)[1] == 3
    assert "no memory" in editor.refused("writeMemory", memoryReference="0x1FFFF", data=data)


def test_heap_cells_have_eight_bytes(editor, tmp_path):
    editor.start(saved(tmp_path, "a [ 1 alloc 0 drop ]", "heap.back"))
    editor.type("step 2")
    editor.event("stopped")
    cell = editor.ask("evaluate", expression="top")["memoryReference"]
    editor.ask("writeMemory", memoryReference=cell, data=b64encode(b"\xff" * 8).decode())
    assert editor.value("mem[top]") == "-1"
    assert read(editor, cell, 10) == ("ff" * 8, 2)


def test_disassembly_is_padded_to_the_count(editor, tmp_path):
    editor.start(saved(tmp_path, STORE, "store.asm"))
    rows = editor.ask(
        "disassemble", memoryReference="0x0", instructionOffset=-2, instructionCount=3
    )["instructions"]
    assert [row.get("presentationHint") for row in rows] == ["invalid", "invalid", None]
    here = editor.frame()["instructionPointerReference"]
    rows = editor.ask("disassemble", memoryReference=here, instructionCount=5)["instructions"]
    assert (rows[0]["instructionBytes"], rows[0]["line"]) == ("12 65", 2)
    assert (rows[4]["symbol"], rows[4]["address"]) == ("CELL", "0x6008")


def test_data_breakpoints(editor, tmp_path):
    editor.start(saved(tmp_path, STORE, "store.asm"))
    register = editor.ask(
        "dataBreakpointInfo", variablesReference=editor.scope("Registers"), name="R1"
    )
    cell = editor.ask("dataBreakpointInfo", name="CELL")
    assert editor.ask("dataBreakpointInfo", name="nothing")["dataId"] is None
    wanted = [{"dataId": register["dataId"]}, {"dataId": cell["dataId"], "accessType": "readWrite"}]
    editor.ask("setDataBreakpoints", breakpoints=wanted)
    for line in (3, 4, 5):
        assert editor.move("continue")["reason"] == "data breakpoint"
        assert editor.place()[0] == line
    editor.move("reverseContinue")
    assert editor.place()[0] == 4


def test_the_operating_system_is_shown_by_reference(editor, tmp_path):
    editor.start(saved(tmp_path, ".ORIG x3000\nHALT\n.END", "halt.asm"))
    editor.move("stepIn", granularity="instruction")
    source = editor.frame()["source"]
    assert "HALT" in editor.ask("source", source=source, sourceReference=0)["content"]


def test_the_thread_list_is_bounded_and_has_the_stopped_thread(editor, tmp_path):
    text = "".join(f"t{number} [ 1 drop ]\n" for number in range(4))
    editor.start(saved(tmp_path, text, "many.back"))
    editor.move("next", thread=4)
    with patch("stackdbg.dap.inspection._MOST_THREADS", 2):
        assert [one["id"] for one in editor.ask("threads")["threads"]] == [4]
