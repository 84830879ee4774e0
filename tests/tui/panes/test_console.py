import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from rich.style import Style

from stackdbg.languages import Host
from stackdbg.tui.panes.console.keys import LineEditor
from stackdbg.tui.panes.console.output import OutputView
from stackdbg.tui.panes.console.rows import text_of
from stackdbg.tui.panes.console.terminal import Terminal
from support.ide import using
from support.lc3_examples import EXAMPLES


def texts(terminal):
    return [text_of(row, Style()) for row in terminal.rows()]


def lines(terminal):
    return [text.plain for text in texts(terminal)]


def fed(*chunks):
    terminal = Terminal(10)
    for chunk in chunks:
        terminal.feed(chunk)
    return terminal


@pytest.mark.parametrize(
    ("output", "shown"),
    [
        (b"a\nb", ["a", "b"]),
        (b"abc\rX\tY\bZ", ["Xbc     Z"]),
        (b"0123456789ab", ["0123456789", "ab"]),
        (b"old\n" * 60 + b"\x1b[2J\x1b[Hnew\x1b[3J", ["new"]),
        (b"\x1b[2;3Hx\x1b[Ay", ["   y", "  x"]),
        (b"a\x1b[sb\x1b[uc\x1b[ud", ["ad"]),
        (b"a\x1b]0;title\ab\x1b[6n\x1b#8\x1b[?3hc", ["abc"]),
        (b"\x1b[1;2;3Aa\x1b[9Kb\x1b[38;2;999;0;0mc", ["abc"]),
        (b"\0\x1b\x01\xff\xc2\x9b", ["␀␛␁��"]),
        ("日本e\u0301".encode(), ["日本e"]),
        (b"\x1b]never ends\nnext", ["␛]never en", "ds", "next"]),
    ],
)
def test_what_output_looks_like(output, shown):
    assert lines(fed(output)) == shown


def test_colours():
    [text] = texts(fed(b"\x1b[1;33;105ma\x1b[0;38;5;196mb"))
    first, second = (span.style for span in text.spans)
    assert (first.bold, first.color.number, first.bgcolor.number) == (True, 3, 13)
    assert (second.bold, second.color.name) == (None, "#ff0000")


PIECES = st.one_of(
    st.binary(max_size=2),
    st.sampled_from([b"\x1b", b"\x1b[", b"\x1b]", b"\n", b"text", "日".encode(), b"\x1b[H\x1b[2J"]),
    st.from_regex(rb"\x1b\[\??[0-9;]{0,6}[@-~]", fullmatch=True),
)


@settings(max_examples=60)
@given(st.lists(PIECES, max_size=30).map(b"".join))
def test_any_output_is_printable_however_it_is_divided(output):
    whole = fed(output)
    assert texts(whole) == texts(fed(*(bytes([byte]) for byte in output)))
    assert not any(one < " " or "\x7f" <= one < "\xa0" for one in "".join(lines(whole)))


def test_the_view_follows_a_past_that_changes():
    host, view = Host(), OutputView()

    def shown():
        view.follow(host, 20)
        return lines(view.terminal)

    host.write(b"one\n\x1b[31m")
    early = host.snapshot()
    host.write(b"\x1b[2J\x1b[Htwo")
    assert shown() == ["two"]
    host.restore(early)
    host.write(b"\x1b[2J\x1b[Hsix")
    assert shown() == ["six"]
    assert texts(view.terminal)[0].spans[0].style.color.name == "red"
    host.restore(early)
    assert shown() == ["one"]


def test_a_half_drawn_frame_waits_while_the_program_is_drawing():
    host, view = Host(), OutputView()
    host.write(b"\x1b[2J\x1b[Hwhole\x1b[2J\x1b[Hha")
    for shown in "whole", "ha":
        view.follow(host, 20, hurry=True)
        assert lines(view.terminal) == [shown]


def test_only_the_end_of_a_flood_is_laid_out():
    host, view = Host(), OutputView()
    host.write(b"fifteen letters\n" * (4 << 20) + b"end")
    view.follow(host, 20)
    assert view.is_cut
    assert set(lines(view.terminal)) == {"fifteen letters", "end"}


def test_the_line_editor():
    editor = LineEditor()
    keys = ["junk", "\x15", "12 x", "\x17", "35", "\x7f", "\x1b[A", "4", "\n", "5\n6"]
    assert [sent for one in keys if (sent := editor.type(one))] == [b"12 34\n", b"5\n"]
    assert editor.take() == b"6"


async def test_play_rewind_and_play_differently():
    async with using(EXAMPLES["game"]) as user:
        await user.press("c")
        await user.sees("CRATES", "##  :)[]  ()  ##", "q quit", "take the keyboard back")
        await user.press("d")
        await user.press("right")  # Typed ahead, it would still be queued after going back.
        await user.sees("##      :){}  ##")
        await user.press("escape")
        await user.command("break READ")
        await user.press("C")
        while "##    :)[]()  ##" not in user.screen:
            assert user.session.timeline.step
            await user.press("C")
        await user.sees("CRATES", "q quit")
        await user.command("delete 1")
        await user.press("k")
        await user.sees("a key changes the past")
        await user.press("a")
        await user.sees("##  :)  []()  ##", "waiting for keys")
        await user.press("escape", "c")
        await user.sees("take the keyboard back")
        await user.press("q")
        await user.sees("finished")


async def test_keys_reach_a_program_as_it_runs():
    async with using(EXAMPLES["interrupts"]) as user:
        user.type("c")
        await user.sees("waiting for keys")
        user.type(["shout"])
        await user.sees("SHOUT")
        await user.press("q")
        await user.sees("Bye.", "finished")
