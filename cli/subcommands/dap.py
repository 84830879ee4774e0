"""`stackdbg dap`: the Debug Adapter Protocol on stdin and stdout."""

import os
import sys
from argparse import Namespace
from collections.abc import Mapping
from contextlib import redirect_stdout

from ...dap.server import serve
from ...debugger.replies import CommandError
from ...languages import Language, Options
from ..arguments import Parser, options_for
from ..exits import UsageError


def configure(parser: Parser) -> None:
    parser.epilog = "The editor starts this, and names the program in its launch request."


def execute(_: Namespace) -> int:
    # A stream of its own: Python cannot shut down while a thread waits on `sys.stdin`.
    incoming, outgoing = os.fdopen(os.dup(sys.stdin.fileno()), "rb"), sys.stdout.buffer
    with redirect_stdout(sys.stderr):
        serve(incoming, outgoing, read_options)
    return 0


def read_options(language: Language, texts: Mapping[str, str | None]) -> Options:
    """Launch options are checked just as the command line's are."""
    try:
        return options_for(language, Namespace(**texts))
    except UsageError as error:
        raise CommandError(str(error).partition("--")[2]) from None
