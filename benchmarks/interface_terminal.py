"""Runs a program in a pseudo-terminal, and tells when something appeared on its screen."""

import fcntl
import os
import pty
import re
import select
import struct
import subprocess
import termios
from collections import deque
from collections.abc import Iterator, Mapping, Sequence
from time import perf_counter

import pyte

_PATIENCE_SECONDS = 30


class Terminal:
    """Output is stamped as it arrives and emulated later, so that pyte's time is not counted."""

    def __init__(
        self, command: Sequence[str], environment: Mapping[str, str], size: tuple[int, int]
    ) -> None:
        self._screen = pyte.Screen(*size)
        self._stream = pyte.ByteStream(self._screen)
        self._shown = ""
        self._unseen: deque[tuple[float, bytes]] = deque()
        self._end, far_end = pty.openpty()
        fcntl.ioctl(far_end, termios.TIOCSWINSZ, struct.pack("4H", size[1], size[0], 0, 0))
        self.started = perf_counter()
        self._process = subprocess.Popen(
            command,
            env=environment,
            stdin=far_end,
            stdout=far_end,
            stderr=far_end,
            start_new_session=True,
        )
        os.close(far_end)

    def __enter__(self) -> "Terminal":
        return self

    def __exit__(self, *_: object) -> None:
        self._process.kill()
        self._process.wait()
        os.close(self._end)

    def press(self, key: str) -> float:
        """Returns when."""
        now = perf_counter()
        os.write(self._end, key.encode())
        return now

    def _receive(self, seconds: float) -> bool:
        ready = bool(select.select([self._end], [], [], max(0, seconds))[0])
        if ready:
            data = os.read(self._end, 1 << 16)
            self._unseen.append((perf_counter(), data))
        return ready

    def listen_until(self, moment: float) -> None:
        while perf_counter() < moment:
            self._receive(moment - perf_counter())

    def listen_until_quiet(self, seconds: float) -> None:
        while self._receive(seconds):
            pass

    def time_of(self, *patterns: str, quiet: float = 0.05) -> float:
        """When the screen last changed, once it matches `patterns` and has been `quiet` a while."""
        changed = perf_counter()
        while True:
            changed = max(self._changes(patterns, quiet), default=changed)
            if all(re.search(pattern, self._shown) for pattern in patterns):
                return changed

    def first_time_of(self, text: str) -> float:
        """When `text` appeared, whatever was drawn after it."""
        while True:
            for arrived in self._changes(text, 0.05):
                if text in self._shown:
                    return arrived

    def _changes(self, wanted: object, quiet: float) -> Iterator[float]:
        """Waits for output to come and go `quiet`, then draws it, and yields each change's time."""
        if not self._unseen and not self._receive(_PATIENCE_SECONDS):
            raise TimeoutError(f"the screen never showed {wanted}:\n{self._shown}")
        self.listen_until_quiet(quiet)
        while self._unseen:
            arrived, data = self._unseen.popleft()
            self._stream.feed(data)
            if (shown := "\n".join(self._screen.display)) != self._shown:
                self._shown = shown
                yield arrived
