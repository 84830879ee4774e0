import pytest
from textual import events
from textual.widgets import Static

from stackdbg.debugger import Session
from stackdbg.debugger.recording.reading import read_recording
from stackdbg.languages import Status
from stackdbg.languages.ivth.machine import IvthMachine
from stackdbg.tui.widgets.dialogs import Question
from support.ide import User, ide_for, settled, using
from support.sessions import do

SQUARE = ": twice dup + ;\n3 twice .n\n4 twice .n\n"
ENDLESS = "1 drop\n0 0br -3\n"


async def test_fault_go_back_edit_save_and_run_again(program):
    path = program("7 .n\r\ndup .n\r\n")
    async with using(path) as user:
        await user.press("c")
        await user.sees("✗ fault", "✗ 2│dup .n", "stack underflow", "│ 7 ")
        await user.press("C")
        await user.sees("at the start", "no output yet")
        await user.press("e", ["5 "])
        await user.sees("a.ivth ●", "Ctrl+S")
        await user.press("ctrl+s", "c")
        await user.sees("■ finished", "│ 75 ")
    assert path.read_bytes() == b"5 7 .n\r\ndup .n\r\n"


async def test_keys_typed_at_once_all_count_and_reach_the_right_place(program):
    async with using(program("1 2 3 4 5 6 7 8 9")) as user:
        await user.press(["sssssS:display top+10"], "enter", "s", ":", ["pri"], "tab", [" top"])
        await user.press("enter")
        await user.sees("step 5", "top+10 = 15 ~", "top = 5", "+    5")
        await user.press("s", ":", "up", "enter")
        await user.sees("top = 6")


async def test_a_click_on_a_definition_breaks_in_its_body(program):
    async with using(program(SQUARE)) as user:
        await user.click("1 : twice")
        await user.press("c", "c")
        assert user.session.state().stack == ["4"]
        await user.click("3:3 twice")
        assert user.debug_screen.source.view.cursor_place == (3, 3)
        await user.click("Breakpoints")
        await user.click("1 break 1:9")
        await user.sees("○ 1 break 1:9")
        await user.click("1 : twice")
        assert not user.session.breakpoints
        await user.press("C", "down", "down", "b", "c")
        await user.sees("breakpoint 2", "●▶ 3")


async def test_bundled_code_shows_only_when_stepped_into(program):
    async with using(program("1 dup")) as user:
        await user.press("i", "i")
        await user.sees("<prelude.ivth> · read-only")
        await user.press("s", "S")
        await user.sees("Source", "1 dup")
        await user.click("│ 0  1 ", dx=3)
        assert user.session.timeline.step == 0


async def test_an_endless_loop_takes_commands_and_stops_both_ways(program):
    async with using(program(ENDLESS)) as user:
        user.type("c", ":", ["print 6*7"], "enter")
        await user.sees("▶ running", "6*7 = 42")
        await user.press(" ")
        assert user.session.stop.reason == "interrupted"
        # Evaluated at each of so many steps, the watch makes the way back last for a minute.
        furthest = 10_000_000
        user.session.execute(f"goto {furthest}")
        await user.command("watch depth if depth % 10 == 9")
        user.type("C")
        await user.sees("◀ running back")
        await user.press("escape")
        assert user.session.stop.reason == "interrupted"
        assert 0 < user.session.timeline.step <= furthest


async def test_a_file_with_errors_opens_in_the_editor_and_a_bad_save_keeps_the_run(program):
    async with using(program("(* open\n1 2 +")) as user:
        await user.sees("does not load", "editing", "✗ line 1")
        await user.press("end", [" *)"], "ctrl+s", "c")
        await user.sees("■ finished")
        await user.press("e", "end", [" (*"], "ctrl+s")
        await user.sees("stale run", "✗ line 2")
        await user.press("escape", "S")
        assert user.session.state().stack == ["1", "2"]


async def test_edits_survive_a_failed_save_and_quitting_asks(program):
    path = program("1 2 +")
    async with using(path) as user:
        path.unlink()
        path.mkdir()
        await user.press("e", ["9 "], "ctrl+s")
        await user.sees("cannot save it", "9 1 2 +", "a.ivth ●")
        await user.press("escape", "q")
        await user.sees("not saved")
        await user.press("escape")
        path.rmdir()
        await user.press("q")
        await user.sees("not saved")
        user.type("s")
        await user.until(lambda: user.app.return_code == 0)
    assert path.read_text() == "9 1 2 +"


async def test_hints_and_warnings_follow_the_buffer(program):
    async with using(program("0 0br 1 5 6\n")) as user:
        await user.press("e", "enter", "up", ["dupp"])
        await user.sees("did you mean `dup`?", "2 0 0br 1 5 6  → 6, line 2")
        await user.click("2 0 0br")
        assert [str(point) for point in user.session.breakpoints] == ["break 1"]


async def test_the_timeline_travels_and_output_shrinks(program):
    async with using(program(SQUARE)) as user:
        await user.press("c")
        await user.sees("│ 68 ")
        await user.click(" 0 ━", dx=50)
        await user.sees("│ 6 ", "paused")


async def test_a_huge_stack_and_hostile_output_are_shown_plainly(program):
    async with using(program("91 .c 47 .c 93 .c 27 .c 1 .c 7 16000000 copy")) as user:
        await user.press("c")
        await user.press("tab", "end")
        await user.sees("[/]␛", "depth 16,000,000", "15999999")


async def test_keys_go_to_a_program_that_waits_for_them(program, monkeypatch):
    run = IvthMachine.run

    def echo_a_key_each_step(machine, count):
        if count and machine.position():
            if not machine.host.peek():
                return Status.INPUT
            machine.host.write(machine.host.peek())
            machine.host.take()
        return run(machine, min(count, 1))

    monkeypatch.setattr(IvthMachine, "run", echo_a_key_each_step)
    async with using(program("1 2 3")) as user:
        await user.press("c")
        await user.sees("Enter sends")
        await user.press(["q x"], "backspace", "r")
        await user.sees("│ q r ", "step 0")
        await user.press("enter")
        await user.sees("■ finished", "│ q r ")
        await user.press("S")
        await user.sees("step 2")


async def test_a_bug_in_an_adapter_is_a_message(program, monkeypatch):
    async with using(program("1 2")) as user:
        monkeypatch.setattr(IvthMachine, "run", lambda machine, count: 1 // 0)
        await user.press("s")
        await user.sees("internal error (ZeroDivisionError")


async def test_help_and_palette_come_from_the_command_table(program):
    async with using(program("1 2 3")) as user:
        await user.press("?")
        await user.sees("step [N]", "F11")
        await user.press("escape")
        await user.press("ctrl+p")
        await user.sees("Run one token, over calls")
        await user.press(["stepi"])
        await user.sees("Run one machine step")
        await user.until(lambda: "Run one token, over calls" not in user.screen)
        await user.press("enter")
        await user.sees("step 1")


@pytest.mark.parametrize(
    ("size", "text"),
    [((80, 24), "3 .n\n1 +\n"), ((140, 45), SQUARE)],
    ids=["fault", "wide"],
)
def test_looks(snap_compare, program, size, text):
    assert snap_compare(ide_for(program(text)), terminal_size=size, run_before=settled)


@pytest.mark.parametrize(
    ("size", "text", "keys"),
    [((80, 24), "3 .n\n1 +\n", "c"), ((140, 45), SQUARE, "nnnnbsss")],
    ids=["fault", "wide"],
)
def test_looks_after_moving(snap_compare, program, size, text, keys):
    async def play(pilot):
        await User(pilot).settle()
        await User(pilot).press([keys])

    assert snap_compare(ide_for(program(text)), terminal_size=size, run_before=play)


async def test_escape_and_a_quick_letter_are_not_typed_into_the_source(program):
    async with using(program("1 2 +")) as user:
        await user.press("e")
        user.app.post_message(events.Key("alt+s", "s"))
        await user.until(lambda: user.session.state().step == 1)
        assert not user.debug_screen.source.modified


async def test_a_recording_shows_the_diagnosis_and_the_fix(program, tmp_path):
    path = tmp_path / "fix.sdbg"
    async with using(program("1 2 +"), record=str(path)) as user:
        await user.press("c", "o")
        await user.sees("computed")
        await user.until(lambda: "origin" in path.read_text())
        await user.press("escape", "e", "home", ["4"], "ctrl+s")
    told = {command.line: command.text for command in read_recording(str(path)).commands}
    assert told["origin top"].startswith("top is 3\n")
    assert told["reload"] == "reloaded\n- 1: 1 2 +\n+ 1: 41 2 +"


async def test_a_recording_opens_from_inside_and_palette_names_can_be_typed(program, tmp_path):
    path = program("1 2 +")
    session = Session.open(path)
    do(session, f"record {tmp_path / 'a.sdbg'}", "step", "record off")
    async with using(path) as user:
        user.type(":", ["picker"], "enter")
        await user.sees("one-minute tour")
        user.type("o")
        await user.sees("A suite, a recording")
        user.type([str(tmp_path / "a.sdbg")], "enter")
        await user.sees("Space play")


@pytest.mark.parametrize("after", [[], [":", "ctrl+f", "M", "l", "i", "?"]])
async def test_q_quits_cleanly_whatever_is_typed_after_it(program, after):
    async with using(program("1 dup")) as user:
        await user.pilot.pause(0.05)  # Long enough for a key to be drawn at once.
        user.type("q", *after)
        await user.until(lambda: user.app.return_code is not None)
    assert user.app.return_code == 0


async def test_keys_typed_as_a_program_opens_wait_for_its_screen(program):
    async with using(program("1 2 3")) as user:
        driver = user.debug_screen.driver
        user.type("<", ":", "escape", "s", "s")
        user.app.open_program(driver.language, driver.sources)
        await user.sees("step 2")


async def test_a_gutter_click_on_a_line_that_has_since_gone_does_nothing(program):
    async with using(program("1 2 3")) as user:
        view = user.debug_screen.source.view
        view.post_message(view.GutterClicked(40, view))
        await user.press("s")
        assert (user.session.step, len(user.session.breakpoints)) == (1, 0)


async def test_a_click_on_a_toast_that_has_just_gone_is_dropped(program, monkeypatch):
    async with using(program(SQUARE)) as user:
        app, toast = user.app, Static("\n\n\ngone soon")
        toast.set_styles("dock: top; padding: 1; offset: 0 -3;")  # As in a window too small.
        await user.debug_screen.mount(toast)
        await user.sees("gone soon")
        with monkeypatch.context() as patch:  # The click comes before the next layout.
            patch.setattr(user.debug_screen, "_refresh_layout", lambda *_, **__: None)
            await toast.remove()
            toast.refresh()
            assert app.screen.get_widget_at(2, 0)[0] is toast
            await app.on_event(events.MouseDown(None, 2, 0, 0, 0, 1, False, False, False))
        await user.press("s")
        assert user.session.step == 1


async def test_a_dialog_under_another_is_not_dismissed(program):
    async with using(program(SQUARE)) as user:
        lower, upper = Question("Lower", "first", {}), Question("Upper", "second", {})
        await user.app.push_screen(lower)
        await user.app.push_screen(upper)
        lower.dismiss()
        lower.dismiss()
        assert user.app.screen_stack[-2:] == [lower, upper]


async def test_a_key_waits_for_a_screen_that_an_earlier_key_opens(program, monkeypatch):
    async with using(program(SQUARE)) as user:
        app, driver = user.app, user.debug_screen.driver

        async def opening_meanwhile(*_):
            monkeypatch.undo()
            app.open_program(driver.language, driver.sources)
            await app.debug_screen.action_do("find")  # Its panes are not mounted yet.

        monkeypatch.setattr("stackdbg.tui.app.take_in_turn", opening_meanwhile)
        await user.press("s")
        await user.sees("step 1")


async def test_messages_keep_their_width_though_laid_out_while_they_have_none(program, monkeypatch):
    async with using(program(SQUARE)) as user:
        await user.command("frobnicate")
        await user.sees("there is no command `frobnicate`")
        pane = user.debug_screen.query_one("MessagesPane")
        with monkeypatch.context() as patch:
            patch.setattr(type(pane.rows), "width", 1)
            pane.lay_out()
        pane.rows.refresh()
        await user.pilot.pause(0.05)
        assert "there is no command `frobnicate`" in user.screen


async def test_a_button_pressed_twice_closes_only_its_dialog(program):
    async with using(program(SQUARE)) as user:
        answers, question = [], Question("Sure", "text", {"y": "yes"})
        await user.app.push_screen(question, answers.append)
        button = question.query("Button").first()
        button.press()
        button.press()
        await user.until(lambda: answers)
        await user.press("s")
        assert (answers, user.session.step) == (["y"], 1)


async def test_a_screen_that_has_been_replaced_takes_no_keys(program):
    async with using(program(SQUARE)) as user:
        old = user.debug_screen
        user.app.open_picker()
        await user.until(lambda: not old.panes.console.is_attached)
        assert not old.check_action("do", ("next-pane",))
