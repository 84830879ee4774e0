"""Reads commands from a pipe, and runs one so that Ctrl+C interrupts it."""

import codecs
import signal
import sys
from collections.abc import Callable, Iterable, Iterator
from io import BufferedReader, TextIOWrapper
from typing import cast

from ...debugger import Reply, Session
from ...debugger.replies import Message, Work
from ..loading import reading_input
from ..progress import Progress

Stream = Callable[[Iterable[Message]], None]


def perform(session: Session, work: Work[Reply], stream: Stream | None = None) -> Reply:
    """Runs a command, which Ctrl+C interrupts. `stream` gets messages as they are said."""
    previous = signal.signal(signal.SIGINT, lambda _number, _frame: session.interrupt())
    try:
        with Progress() as progress:
            while True:
                next(work)
                progress.tick(lambda: f"step {session.step:,}; Ctrl+C interrupts")
                if stream and (messages := session.take_messages()):
                    progress.wipe()
                    stream(messages)
    except StopIteration as done:
        return done.value
    finally:
        signal.signal(signal.SIGINT, previous)


def commands_in(lines: Iterable[str]) -> Iterator[str]:
    return (line for line in map(str.strip, lines) if line and not line.startswith("#"))


def piped_commands() -> Iterator[str]:
    return commands_in(piped_lines())


def piped_lines() -> Iterator[str]:
    """The lines of standard input, without their ends, each as soon as it is whole."""
    with reading_input("stdin"):
        start = cast(BufferedReader, sys.stdin.buffer).peek(2)[:2]
        if not start:
            return
        is_wide = start in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
        lines = cast(TextIOWrapper, sys.stdin)
        lines.reconfigure(
            encoding="utf-16" if is_wide else "utf-8-sig", errors="replace", newline=None
        )
        yield from (line.removesuffix("\n") for line in lines)
