from pathlib import Path

import pytest

from stackdbg.debugger.testing.suite.files import SuiteChoice
from support.cli import saved
from support.ide import using
from support.suites import results, write_suite

PROGRAM = ": grow\n  3 + ;\n: unused\n  1 + ;\n"
KEYS = 'run = "call grow(0)"\n[[test]]\nname = "adds two"\nrun = "call grow(4)"\n'
KEYS += 'expect = ["$result == 6"]'


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


async def test_a_failure_is_opened_mended_and_saved():
    write_suite("p.ivth", PROGRAM, KEYS)
    async with using("p.ivth") as user:
        await user.sees("✗ 1 test fails (E)", "┆  1 + ;  untested")
        await user.press("E")
        await user.sees("✓ t", "✗ adds two", "1 of 2 points · 1 line untested")
        await user.press("enter")
        await user.sees("✗ $result was last set here", "expected $result == 6, but $result is 7")
        assert (user.session.span.line, user.session.evaluate("$stack")) == (2, [4, 3])
        await user.press("e", "left", "backspace", "2", "ctrl+s")
        await user.sees("✓ 2 tests", "✓ adds two")
        assert "replays the last input" not in user.screen
    assert Path("p.ivth").read_text() == PROGRAM.replace("3", "2")


async def test_a_named_suite_has_the_keys_and_any_test_can_be_opened():
    suite = write_suite("p.ivth", PROGRAM, KEYS).rename("other.toml")
    async with using("p.ivth", suite=SuiteChoice(str(suite), 0)) as user:
        await user.sees("Enter open its run", "✗ adds two")
        await user.press("up", "enter")
        assert user.session.opened_test.name == "t"


async def test_the_pane_follows_the_suite_on_disk():
    saved(Path(), PROGRAM, "p.ivth")
    async with using("p.ivth") as user:
        await user.press("E")
        await user.sees("there is no p.test.toml")
        await user.command("new-test first")
        await user.sees("✓ 1 test")
        write_suite("p.ivth", PROGRAM, "exepct = 1")
        await user.sees("! bad suite")
        await user.press("E")
        await user.sees("p.test.toml:3:1", "did you mean `expect`?")
        Path("p.test.toml").unlink()
        await user.until(lambda: "suite" not in user.screen and "Tests" not in user.screen)


async def test_a_test_that_never_ends_holds_nothing_up():
    saved(Path(), PROGRAM, "p.ivth")
    async with using("p.ivth") as user:
        endless = "vary = { n = { from = 0, to = 999_999_999 } }\ncases = 999_999_999"
        write_suite("p.ivth", PROGRAM, endless)
        await user.sees("testing…")
        user.type("s", "E")
        await user.sees("step 1", "▶ t  case")


async def test_a_program_that_does_not_load_fails_its_tests():
    write_suite("p.asm", ".ORIG x3000\nMUL R0\n.END\n", "")
    async with using("p.asm") as user:
        await user.press("escape", "E")
        await user.sees("✗ t", "the program does not load")


async def test_the_recording_of_a_failure_opens_there_with_its_message_and_the_usual_keys():
    recording = results(write_suite("p.ivth", PROGRAM, KEYS), "--recordings", ".")[1]["recording"]
    async with using(recording) as user:
        await user.sees("expected $result == 6", "s step  S back")
        assert user.session.span.line == 2
