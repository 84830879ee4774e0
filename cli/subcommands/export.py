"""`stackdbg export`: a recording as an asciicast of the IDE."""

import json
import os
import re
from argparse import Namespace

from ...debugger.saving import write_whole
from ...languages.contract.diagnostics import quoted
from ...languages.contract.source import SourceError
from ..arguments import Parser
from ..exits import UNWRITABLE, Failure, UsageError
from ..full_screen import checked_theme
from ..progress import Progress
from ..recordings import open_recording, reporting_recording_errors

_SMALLEST, _LARGEST = (80, 24), (500, 200)
_LONGEST_HEADER = 65536


def configure(parser: Parser) -> None:
    parser.usage = "%(prog)s [options] REC"
    add = parser.add_argument
    add("recording", metavar="REC", help="the recording, a .sdbg file")
    add("-o", "--output", metavar="OUT", help="the .cast file to write (default: beside REC)")
    add("--size", metavar="COLSxROWS", default="100x30", help="the screen (default: %(default)s)")
    add("--theme", metavar="NAME", help="the IDE's colours")


def execute(arguments: Namespace) -> int:
    source: str = arguments.recording
    path: str | None = arguments.output
    if path is None:
        path = os.path.splitext(source)[0] + ".cast"
    size, theme = _size(arguments.size), checked_theme(arguments.theme)
    recording = open_recording(source)
    _check_destination(path)
    from ...tui.asciicast import film

    def show(done: int, step: int) -> None:
        total = len(recording.commands)
        progress.tick(lambda: f"exporting: {done:,} of {total:,} commands, step {step:,}")

    with reporting_recording_errors(), Progress() as progress:
        cast = film(recording, size, theme, show)
    try:
        write_whole({path: cast})
    except SourceError as error:
        raise Failure(str(error), UNWRITABLE) from None
    return 0


def _size(text: str) -> tuple[int, int]:
    if match := re.fullmatch(r"([0-9]{1,4})[xX]([0-9]{1,4})", text):
        width, height = int(match[1]), int(match[2])
        if _SMALLEST[0] <= width <= _LARGEST[0] and _SMALLEST[1] <= height <= _LARGEST[1]:
            return width, height
    least, most = ("{}x{}".format(*size) for size in (_SMALLEST, _LARGEST))
    raise UsageError(f"--size must be COLSxROWS, from {least} to {most}, not {quoted(text)}")


def _check_destination(path: str) -> None:
    """Before the export itself, which can take a while."""
    if not os.path.basename(path) or os.path.isdir(path):
        raise UsageError(f"-o needs a file's name, such as {os.path.join(path, 'session.cast')}")
    if not os.path.isdir(os.path.dirname(path) or "."):
        raise Failure(f"{path}: error: cannot save it: there is no such folder", UNWRITABLE)
    if os.path.isfile(path) and os.path.getsize(path) and not _is_cast(path):
        raise UsageError(
            f"exporting would overwrite {path}, which is not an asciicast\n"
            "  help: choose another name with -o"
        )


def _is_cast(path: str) -> bool:
    with open(path, "rb") as file:
        first = file.readline(_LONGEST_HEADER)
    try:
        header: object = json.loads(first)
    except (ValueError, RecursionError):
        return False
    match header:
        case {"version": 2, "width": int(), "height": int()}:
            return True
        case _:
            return False
