"""`stackdbg lsp`: the Language Server Protocol on stdin and stdout."""

import logging
import os
import sys
from argparse import SUPPRESS, Namespace
from contextlib import redirect_stdout

from ...lsp.server import serve
from ..arguments import Parser


def configure(parser: Parser) -> None:
    parser.epilog = "The editor starts this, and sends it each file that is opened."
    # Some editors add these to every server's command.
    parser.add_argument("--stdio", action="store_true", help=SUPPRESS)
    parser.add_argument("--clientProcessId", help=SUPPRESS)


def execute(_: Namespace) -> int:
    if os.environ.get("STACKDBG_TRACEBACK") != "1":
        logging.disable()  # pygls logs a traceback for each malformed message.
    # A stream of its own, because pygls closes it.
    outgoing = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    with redirect_stdout(sys.stderr):
        serve(sys.stdin.buffer, outgoing)
    return 0
