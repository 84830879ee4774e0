"""`stackdbg replay`: a recording in the player, or checked without a screen."""

import codecs
import sys
from argparse import Namespace
from collections.abc import Callable

from ...debugger.recording.entries import Recording
from ...debugger.recording.verifying import Verifier
from ...languages.visible import visible
from ..arguments import Parser
from ..exits import BAD_PROGRAM, Failure
from ..full_screen import checked_theme, full_screen, require_terminal
from ..progress import Progress, steps_of
from ..recordings import open_recording, reporting_recording_errors
from ..streams import is_terminal
from ..terminal import complain


def configure(parser: Parser) -> None:
    parser.usage = "%(prog)s [options] REC"
    add = parser.add_argument
    add("recording", metavar="REC", help="the recording, a .sdbg file")
    add("--verify", action="store_true", help="print its output, and check that it reproduces")
    add("--theme", metavar="NAME", help="the IDE's colours")


def execute(arguments: Namespace) -> int:
    path: str = arguments.recording
    if not arguments.verify:
        return play(path, arguments.theme)
    mismatch = _verified(open_recording(path))
    if mismatch:
        raise Failure(f"{path}: error: {mismatch}", BAD_PROGRAM)
    if is_terminal(sys.stderr):
        complain(f"\n{path}: note: it runs just as it was recorded")
    return 0


def _verified(recording: Recording) -> str | None:
    progress, write, total = Progress(), _output_writer(), recording.furthest

    def write_output(data: bytes) -> None:
        progress.wipe()
        write(data)
        sys.stdout.flush()

    check = Verifier(recording, write_output)
    return progress.through(check.verify(), lambda: f"verifying: {steps_of(check.step, total)}")


def _output_writer() -> Callable[[bytes], int]:
    """A recording may be anyone's, so its program does not get to control the terminal."""
    if not is_terminal(sys.stdout):
        return sys.stdout.buffer.write
    decoder = codecs.getincrementaldecoder("utf-8")("replace")
    return lambda data: sys.stdout.write(visible(decoder.decode(data).replace("\r\n", "\n")))


def play(path: str, theme: str | None) -> int:
    recording = open_recording(path)
    require_terminal("the player", "`stackdbg replay --verify REC` or `stackdbg repl REC`")
    from ...tui.launch import run_player

    with reporting_recording_errors(), full_screen():
        return run_player(recording, theme=checked_theme(theme))
