"""`stackdbg dap`: the Debug Adapter Protocol on stdin and stdout."""

import os
import sys
from argparse import Namespace
from contextlib import redirect_stdout

from ...dap.server import serve
from ..arguments import Parser


def configure(parser: Parser) -> None:
    parser.epilog = "The editor starts this, and names the program in its launch request."


def execute(_: Namespace) -> int:
    # A stream of its own: Python cannot shut down while a thread waits on `sys.stdin`.
    incoming, outgoing = os.fdopen(os.dup(sys.stdin.fileno()), "rb"), sys.stdout.buffer
    with redirect_stdout(sys.stderr):
        serve(incoming, outgoing)
    return 0
