"""`stackdbg dap`: the Debug Adapter Protocol on stdin and stdout."""

import os
import signal
import sys
from argparse import Namespace
from contextlib import redirect_stdout
from threading import Event

from ...dap.server import serve
from ..arguments import Parser

_SECONDS_TO_NOTICE_THE_END = 0.5


def configure(parser: Parser) -> None:
    parser.epilog = "The editor starts this, and names the program in its launch request."


def execute(_: Namespace) -> int:
    input_ended = Event()

    def interrupt(*_: object) -> None:
        # nvim-dap ends every session by closing stdin and then sending SIGINT.
        if not input_ended.wait(_SECONDS_TO_NOTICE_THE_END):
            raise KeyboardInterrupt

    signal.signal(signal.SIGINT, interrupt)
    # A stream of its own: Python cannot shut down while a thread waits on `sys.stdin`.
    incoming, outgoing = os.fdopen(os.dup(sys.stdin.fileno()), "rb"), sys.stdout.buffer
    try:
        with redirect_stdout(sys.stderr):
            serve(incoming, outgoing, input_ended.set)
    finally:
        signal.signal(signal.SIGINT, signal.SIG_IGN)  # It may also come as Python shuts down.
    return 0
