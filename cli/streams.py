"""The standard streams: what each is connected to, and how text is written to it."""

import codecs
import errno
import io
import os
import stat
import sys
from contextlib import AbstractContextManager, nullcontext, suppress
from typing import IO, Any, cast

_STAND_INS = "stackdbg.stand-ins"
# One character for one, so that columns stay in line.
_SIGNS = "▶→←≥…⊞␊␛─┄│├○●✓✗▁▂▃▄▅▆▇█▉▊▋▌▍▎▏"
_PLAIN = ">><>~+$^-.|+o*+x_.-:=+*####||||"
_IN_ASCII = dict(zip(_SIGNS, _PLAIN, strict=True))


def prepared_streams() -> AbstractContextManager[None]:
    """Stands in for closed streams, and lets any text be printed in any locale."""
    codecs.register_error(_STAND_INS, _stand_in)
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        stream: IO[Any] | None = getattr(sys, name)
        if stream is None:
            setattr(sys, name, open(os.devnull, mode, encoding="utf-8"))  # noqa: SIM115
        elif mode == "w" and isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=_STAND_INS)
            # A file or a pipe gets the same bytes on every system, as a program's output does.
            if not (is_terminal(cast(IO[Any], stream)) or os.environ.get("PYTHONIOENCODING")):
                stream.reconfigure(encoding="utf-8", errors=_STAND_INS, newline="\n")
    if sys.platform == "win32" and any(map(is_terminal, (sys.stdin, sys.stdout, sys.stderr))):
        from .windows.console import as_terminal

        with suppress(io.UnsupportedOperation):
            return as_terminal([sys.stdout.fileno(), sys.stderr.fileno()])
    return nullcontext()


def _stand_in(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    signs = error.object[error.start : error.end]
    return "".join(_IN_ASCII.get(sign, "?") for sign in signs), error.end


def is_terminal(stream: IO[Any]) -> bool:
    """Ask this, and never `isatty`, which on Windows is also true of NUL."""
    if sys.platform == "win32" and stream.isatty():
        from .windows.console import is_console

        with suppress(io.UnsupportedOperation):
            return is_console(stream.fileno())
    return stream.isatty()


def has_terminal() -> bool:
    return is_terminal(sys.stdin) and is_terminal(sys.stdout)


def obeys_escapes(terminal: IO[Any]) -> bool:
    """False only for the legacy console of Windows."""
    if sys.platform == "win32":
        from .windows import console

        with suppress(io.UnsupportedOperation):
            return console.obeys_escapes(terminal.fileno())
    return True


def is_closed_pipe(error: BaseException) -> bool:
    """Windows says only that the write was invalid."""
    if sys.platform == "win32" and isinstance(error, OSError) and error.errno == errno.EINVAL:
        return error.filename is None and any(map(_is_pipe, (sys.stdout, sys.stderr)))
    return isinstance(error, BrokenPipeError)


def _is_pipe(stream: IO[Any]) -> bool:
    try:
        return stat.S_ISFIFO(os.fstat(stream.fileno()).st_mode)
    except (OSError, ValueError):
        return False


def discard_unwritable_output() -> None:
    """Python would otherwise try it again as it exits, and complain."""
    for stream in filter(None, (sys.stdout, sys.stderr)):
        try:
            stream.flush()
        except OSError:
            with suppress(OSError):
                os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
