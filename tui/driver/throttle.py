"""Slows a program down to a person's speed while it polls for keys or draws on the screen."""

import re
from collections.abc import Generator
from contextlib import contextmanager

from ...debugger import Session

DRAWING = re.compile(rb"\x1b(?:c|\[[0-9;]{0,16}[AFHJdf])")

# After 10,000 empty polls. A game that times itself by polling then runs at about a million
# instructions a second, like the simulators that it was written for.
_POLLING_REST_SECONDS = 0.02
# After drawing, so that a game with a plain delay loop does not flash past.
FRAME_REST_SECONDS = 0.04


class Throttle:
    """Watches the bursts of one slice. `rest` is the pause they have earned, if any."""

    def __init__(self) -> None:
        self.rest = 0.0
        self.polled = False
        self.wrote = False

    @contextmanager
    def watching(self, session: Session | None) -> Generator[None]:
        if not session:
            yield
            return
        host, furthest = session.machine.host, session.furthest
        length, in_the_present = host.output_length, session.step == furthest
        yield
        self.wrote |= host.output_length != length
        if session.polling and session.step > furthest:
            self.polled, self.rest = True, _POLLING_REST_SECONDS
        elif in_the_present and session.step > furthest and session.language.reads_keys:
            self.rest = FRAME_REST_SECONDS if DRAWING.search(host.output(length)) else 0.0
