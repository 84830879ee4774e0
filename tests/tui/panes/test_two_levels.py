"""A language that runs on a register machine, seen at both levels."""

import pytest

from support.ide import using


@pytest.fixture
def program(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.caique").write_text("[Left] [Right] cat idm\n")
    return "a.caique"


async def test_a_machine_step_brings_the_runtime_into_a_small_screen(program):
    async with using(program) as user:
        await user.press("s", "s", "s")
        await user.sees("─ Stack ─", "x7FFF", "⊞ [Left Right]", "i instruction")
        assert "DISPATCH    BRz" not in user.screen
        await user.press("i", "i", "i")
        await user.sees("DO_IDM      ADD", "▶ ADD R0", "⊞ [Left Right]", "Registers")
        await user.press("s")
        await user.sees("prints [Left Right] [Left Right]")
        assert "─ Runtime ─" not in user.screen


async def test_a_large_screen_shows_both_levels_and_takes_breakpoints_in_the_runtime(program):
    async with using(program, (140, 45)) as user:
        await user.press("s")
        await user.sees("─ Registers ─", "─ Memory ─", "─ Runtime ─", "⊞ [Left]")
        await user.click("JMP  R0", dx=-16)
        await user.press("c")
        runtime = user.session.program.lower_source()
        assert runtime.excerpt(user.session.machine.lower_span(0)) == "JMP  R0"
