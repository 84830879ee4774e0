import pytest

from stackdbg.debugger import Session
from stackdbg.debugger.engine.timeline import History
from stackdbg.debugger.resumable import ResumableCommand
from stackdbg.languages.registry import read_program
from support.cli import saved

NESTED = ": spin -30 1 + dup 0br 4 0 0br -8 ;\n: outer spin spin 1 ;\n5 outer 7\n8 outer 9"


def arrival(path, before, line, *, hold_every):
    session = Session(*read_program([str(path)]), history=History(spacing=7))
    for command in before:
        assert session.execute(command).ok
    running, slices = ResumableCommand(session, line), 0
    while running.reply is None:
        running.advance()
        slices += 1
        if hold_every and slices % hold_every == 0 and slices <= 4 * hold_every:
            with running.held():
                pass
    return session.timeline.step, session.stop.reason


@pytest.mark.parametrize(
    ("before", "line"),
    [
        (["until 3:3"], "next"),
        (["until 2:9"], "finish"),
        (["until 3:3"], "finish"),
        (["until 3:9"], "reverse-next"),
        (["until 2:19"], "reverse-finish"),
        (["break 4"], "continue"),
        (["continue", "break 2:14"], "reverse-continue"),
        ([], "until 4:9"),
        (["break 1:16"], "continue 4"),
        (["break 2:14", "break 2:19"], "continue 3"),
        (["continue", "break 1:16"], "reverse-continue 4"),
        (["continue", "break 2:14", "break 2:19"], "reverse-continue 3"),
    ],
)
def test_holding_a_move_does_not_change_where_it_ends(tmp_path, before, line):
    path = saved(tmp_path, NESTED)
    expected = arrival(path, before, line, hold_every=0)
    for every in range(1, 12):
        assert arrival(path, before, line, hold_every=every) == expected
