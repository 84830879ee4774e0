"""Picks the subcommand, and turns whatever goes wrong into a message and an exit code."""

import os
import sys
from collections.abc import Sequence
from importlib import import_module

from . import exits
from .streams import discard_unwritable_output, is_closed_pipe, prepared_streams
from .termination import Termination

SUBCOMMANDS = {
    "run": "run a program to its end",
    "repl": "debug in the line-mode console, or just type code",
    "example": "list the examples, or copy one into this folder",
    "check": "print errors and warnings without running",
    "test": "run a suite of tests on a program",
    "grade": "run a suite on a whole class's submissions, and write the scores as CSV",
    "build": "assemble or compile a program into the files its machine loads",
    "replay": "play a recording in the IDE, or check that it reproduces",
    "export": "write a recording as an asciicast of the IDE",
    "explore": "search a program's thread schedules for races and deadlocks",
    "mutate": "evolve a program by random changes to its tokens",
    "dap": "serve the Debug Adapter Protocol to an editor, on stdin and stdout",
    "lsp": "serve the Language Server Protocol to an editor, on stdin and stdout",
}
"""Each is a module of `subcommands`, with `configure(parser)` and `execute(arguments)`."""


def main(argv: Sequence[str] | None = None) -> int:
    with Termination():
        try:
            with prepared_streams():
                return _guarded(list(sys.argv[1:] if argv is None else argv))
        except KeyboardInterrupt:
            return exits.INTERRUPTED
        except OSError as error:
            if not is_closed_pipe(error):
                raise
            return exits.CLOSED_PIPE
        finally:
            discard_unwritable_output()


def _guarded(words: list[str]) -> int:
    # Imported here so that an early Ctrl+C is as quiet as a late one.
    from ..languages.registry import LanguageError
    from .terminal import complain

    try:
        code = _dispatch(words)
        sys.stdout.flush()
        return code
    except exits.Failure as failure:
        complain(str(failure))
        return failure.code
    except LanguageError as error:
        complain(str(exits.UsageError(str(error))))
        return exits.USAGE
    except Exception as error:
        if is_closed_pipe(error) or os.environ.get("STACKDBG_TRACEBACK") == "1":
            raise
        if isinstance(error, OSError) and error.strerror:
            complain(f"{error.filename or 'stackdbg'}: error: {error.strerror.lower()}")
            return exits.UNWRITABLE
        complain(
            f"stackdbg: error: internal error ({type(error).__name__}: {error})\n"
            "  help: this is a bug in stackdbg; set STACKDBG_TRACEBACK=1 for the details"
        )
        return exits.FAULT


def _dispatch(words: list[str]) -> int:
    from .arguments import Parser

    name = _take_subcommand(words)
    subcommand = import_module(f".subcommands.{name or 'ide'}", __package__)
    parser = Parser(name, SUBCOMMANDS)
    subcommand.configure(parser)
    try:
        arguments = parser.parse(words)
    except SystemExit:  # Help or the version was printed.
        return 0
    return subcommand.execute(arguments)


def _take_subcommand(words: list[str]) -> str | None:
    """Removes the subcommand's name from `words`. Only options may stand before it."""
    for index, word in enumerate(words):
        if word in SUBCOMMANDS:
            return words.pop(index)
        may_be_a_value = index > 0 and words[index - 1].startswith("--")
        if word == "--" or not (word.startswith("-") or may_be_a_value):
            break
    return None
