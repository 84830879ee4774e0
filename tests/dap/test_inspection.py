from base64 import b64decode, b64encode
from unittest.mock import patch

import pytest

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


def rows_of(editor, parent, **paging):
    reference = parent["variablesReference"]
    return editor.ask("variables", variablesReference=reference, **paging)["variables"]


def test_a_list_that_is_cut_ends_in_a_row_that_holds_the_rest(editor, tmp_path):
    editor.start(saved(tmp_path, " ".join(map(str, range(2100)))))
    editor.move("continue")
    stack = {"variablesReference": editor.scope("Stack")}
    *first, rest = rows_of(editor, stack)
    assert (len(first), rest["value"], rest["indexedVariables"]) == (1000, "1,100 more", 1100)
    *second, last = rows_of(editor, rest)
    values = [int(row["value"]) for row in first + second + rows_of(editor, last)]
    assert values == list(range(2099, -1, -1))
    assert [row["name"] for row in rows_of(editor, rest, start=1, count=1)] == ["stack[1001]"]
    assert len(rows_of(editor, stack, count=1000)) == 1000
    reference = rest["variablesReference"]
    editor.ask("setVariable", variablesReference=reference, name="stack[1001]", value="7")
    assert editor.value("stack[1001]") == "7"


@pytest.mark.parametrize("ending", [".tachyon", ".caique"])
@pytest.mark.parametrize("length", [101, 200, 333])
def test_a_nested_list_is_paged(editor, tmp_path, ending, length):
    editor.start(saved(tmp_path, f"[ {'dup ' * (length - 1)} swap ]", f"long{ending}"))
    editor.move("continue")
    (top,) = rows_of(editor, {"variablesReference": editor.scope("Stack")})
    assert top["indexedVariables"] == length
    page = rows_of(editor, top, filter="indexed", start=length - 2, count=100)
    assert [(int(row["name"]), row["value"]) for row in page] == [
        (length - 2, "dup"),
        (length - 1, "swap"),
    ]


def test_a_list_too_long_to_count_still_opens(editor, tmp_path):
    path = saved(tmp_path, "[A]" + " dup cat" * 25, "huge.caique")
    editor.start(path, engine="rewrite", input="")
    editor.type("goto 45")
    editor.event("stopped")
    top = editor.ask("evaluate", expression="top")
    assert "indexedVariables" not in top
    assert rows_of(editor, top)[-1]["value"] == "more"


def test_calls_that_are_left_out_are_counted(editor, tmp_path):
    editor.start(saved(tmp_path, ">f @f 1 end @f", "deep.cachi"))
    editor.type("goto 1200")
    editor.event("stopped")
    answer = editor.ask("stackTrace", threadId=1)
    assert answer["stackFrames"][1000]["name"] == f"… {answer['totalFrames'] - 1000} more calls"
    assert len(editor.ask("stackTrace", threadId=1, levels=20)["stackFrames"]) == 20


@pytest.mark.parametrize(
    ("name", "text", "first"), [("a.asm", STORE, "Registers"), ("a.caique", "[A]", "Stack")]
)
def test_the_first_scope_is_the_one_that_the_program_works_on(editor, tmp_path, name, text, first):
    editor.start(saved(tmp_path, text, name))
    assert editor.ask("scopes", frameId=editor.frame()["id"])["scopes"][0]["name"] == first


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
