import re

import pytest

from stackdbg.languages import MemoryRow, Region, Value
from stackdbg.languages.ivth.machine import IvthMachine
from stackdbg.languages.registry import read_program
from stackdbg.tui.app import Ide
from stackdbg.tui.driver import Driver
from support.ide import User, ide_for, settled, using
from support.programs.lc3 import assembly

PROGRAM = """\
        .ORIG x3000
MAIN    LD   R6, STACK
        LD   R1, LETTER
        ADD  R2, R1, #-1
        ST   R2, COPY
        ADD  R6, R6, #-1
        STR  R1, R6, #0
        LD   R3, AWAY
        JMP  R3
STACK   .FILL xF000
LETTER  .FILL x41
COPY    .BLKW 1
AWAY    .FILL x5000
        .END
"""


@pytest.fixture
def program(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.asm").write_text(PROGRAM)
    return "a.asm"


async def shows(user, *patterns):
    await user.until(lambda: all(re.search(pattern, user.screen) for pattern in patterns))


async def test_all_registers_fit_and_are_marked_edited_and_watched(program):
    async with using(program) as user:
        await user.press("s", "s")
        await shows(user, r"▸R1 +~x0041 +65 'A'", r"R6 +xF000 +-4096", "PSR", r"NZP ~P")
        await user.click("R1  ~x0041")
        await user.sees("set R1 = ")
        await user.press(["7"], "enter")
        await shows(user, r"R1 +~x0007")
        await user.press("tab", "down", "w")
        await user.sees("R2◉")
        await user.press("c")
        assert (user.session.stop.reason, user.session.evaluate("R2")) == ("watch", 6)
        await user.press("w", "enter", ["-2"], "enter")
        assert not user.session.breakpoints
        await shows(user, r"R2 +~xFFFE +-2")
        await user.command("display R2+1")
        await user.press("s")
        await user.sees("Displays", "R0   x0000", "NZP")


async def test_memory_marks_accesses_in_both_directions(program):
    async with using(program, (140, 45)) as user:
        await user.press(["ssss"])
        await shows(user, r"x300A COPY +w x0040", r"x3009 LETTER +r.x0041", r"mem\[x300A\]=x0040")
        await user.press("S")
        await shows(user, r"x300A COPY +x0000", r"▶ x3003", "R2=x0040")
        await user.press(["sss"])
        await shows(user, r"xEFFF \W+x0041", r"R6→ xEFFF +w x0041")


async def test_going_to_editing_watching_and_finding_the_source_of_a_cell(program):
    async with using(program) as user:
        await user.press("M", "a", ["LETTER"], "enter", "down", "w", "enter", ["9"], "enter")
        await shows(user, r"◉x300A COPY +w x0009")
        await user.press("j")
        assert user.debug_screen.source.view.cursor_place[0] == 12
        await user.press("end")
        await user.sees("xFFFF")
        await user.press("home", "pagedown", "up")
        await user.sees("x0005")
        await user.command("memory nowhere")
        await user.sees("`nowhere` is not")
        await user.press("s", ".", ".")
        await user.sees("follows R6", "R6→ xF000")


async def test_where_there_is_no_source_the_disassembly_shows(program):
    async with using(program) as user:
        await user.press(["iiiiiiii"])
        await user.sees("no source at x5000", "▶ x5000")


async def test_an_object_file_is_a_listing_with_its_symbols(program, tmp_path):
    language, sources = read_program([program], None)
    for path, data in language.build(sources, {}, "a.obj").items():
        (tmp_path / path).write_bytes(data)
    async with using("a.obj") as user:
        await user.press("s")
        await user.sees("a.obj · read-only", "LETTER")
        await user.press("e")
        await user.sees("no source to edit")


async def test_the_source_follows_the_run_into_another_file(program, tmp_path):
    (tmp_path / "b.asm").write_text(".ORIG x5000\nFAR ADD R4, R4, #3\nHALT\n.END\n")
    app = Ide(Driver(*read_program([program, "b.asm"], None), {}))
    async with app.run_test() as pilot:
        user = User(pilot)
        await user.press(["ssssssss"])
        await user.sees("stackdbg  b.asm", "FAR ADD R4")
        await user.press("S")
        await user.sees("stackdbg  a.asm")


async def test_a_sparse_heap_is_shown_block_by_block(tmp_path, monkeypatch):
    class Heap:
        def __len__(self):
            return 1_000_000

        def __getitem__(self, index):
            return Region(f"block {index}", 16 * index, 2, "freed" * (index % 2), bool(index % 2))

    def memory(_, address, count):
        return [MemoryRow(at, Value(str(-at), -at)) for at in range(address, address + count)]

    monkeypatch.setattr(IvthMachine, "regions", lambda _: Heap())
    monkeypatch.setattr(IvthMachine, "memory", memory)
    (tmp_path / "a.ivth").write_text("1")
    async with using(tmp_path / "a.ivth", (140, 45)) as user:
        await shows(user, "block 1 freed", r"x0011 +-17")
        await user.press("M", "end", "up", "up", "enter")
        await user.sees("── block 999999", "set mem[xF423E1] = ")


def test_looks(snap_compare, program):
    assert snap_compare(ide_for(program), terminal_size=(80, 24), run_before=settled)


def test_looks_after_moving(snap_compare, program):
    async def play(pilot):
        await User(pilot).settle()
        await User(pilot).press(["ssss"])

    assert snap_compare(ide_for(program), terminal_size=(80, 24), run_before=play)


@pytest.mark.parametrize("size", [(80, 24), (140, 45)])
async def test_memory_keeps_to_what_the_program_itself_stored(tmp_path, size):
    lines = """AND R1, R1, #0 | ADD R1, R1, #7 | STI R1, ANSWER | LEA R0, TEXT | PUTS | JSR FIRST
        | HALT | FIRST ST R0, KEPT | LD R0, TEXT | OUT | LD R0, KEPT | RET | KEPT .BLKW 60
        | ANSWER .FILL x4000 | TEXT .STRINGZ "the answer is stored" """
    (tmp_path / "a.asm").write_text(assembly(lines))
    async with using(tmp_path / "a.asm", size) as user:
        await user.press(["sssss"])
        await shows(user, r"x4000 +w x0007")
        await user.press("r", "c")
        await shows(user, "finished", r"x4000 +w x0007")


async def test_return_addresses_and_frames_fit_their_panes(tmp_path):
    lines = """LD R6, TOP | JSR WORK | HALT | WORK ADD R6, R6, #-2 | STR R7, R6, #1 | NOP
        | TOP .FILL xF000"""
    (tmp_path / "a.asm").write_text(assembly(lines))
    async with using(tmp_path / "a.asm", (80, 24)) as user:
        await user.press(["ssss"])
        await shows(user, r"R7 +x3002 → line 4", r"xEFFF w x3002 returns to line 4")
        await user.pilot.resize_terminal(140, 45)
        await shows(user, r"┌xEFFE .* WORK", r"└xEFFF .*x3002 → line 4")
