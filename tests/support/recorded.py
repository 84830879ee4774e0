"""Recordings with chosen commands and times."""

from unittest.mock import patch

from stackdbg.debugger import Session


def recorded(program, *lines, times=()):
    """A recording beside `program`. `times` are the seconds at which the commands end."""
    path, clock = program.with_suffix(".sdbg"), iter(times)
    with patch("stackdbg.debugger.recording.log.monotonic", return_value=0) as now:
        session = Session.open(program)
        session.record(path)
        for line in lines:
            now.return_value = next(clock, now.return_value)
            session.execute(line)
    return path
