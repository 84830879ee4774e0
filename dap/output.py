"""The program's output and the session's messages, as events for a console that only grows."""

import codecs
from collections.abc import Sequence
from time import perf_counter

from ..debugger import Session
from ..debugger.replies import Message
from ..languages.visible import visible
from .client import Client

# What one move may send. Editors stall on more.
_MOST_BYTES = 1024 * 1024
_MOST_MESSAGES = 5000
_TAIL_BYTES = 16 * 1024
_SECONDS_BETWEEN_EVENTS = 0.03


class Output:
    def __init__(self, client: Client, session: Session) -> None:
        self._client = client
        self._session = session
        self._run_number = session.run_number
        self._sent = 0
        self._bytes_left = _MOST_BYTES
        self._messages_seen = 0
        self._due = 0.0
        self._mid_line = False

    def say(self, text: str, category: str = "console") -> None:
        """Writes `text` on lines of its own."""
        self._send("\n" * self._mid_line + text + "\n", category)

    def stream(self, *, forwards: bool) -> None:
        """Sends what is new, between the slices of a move."""
        messages = self._session.take_messages()
        if forwards and (messages or perf_counter() >= self._due):
            self._due = perf_counter() + _SECONDS_BETWEEN_EVENTS
            self._send_allowed()
        self.tell(messages)

    def tell(self, messages: Sequence[Message]) -> None:
        for kind, text, span in messages[: max(0, _MOST_MESSAGES - self._messages_seen)]:
            self.say(text if kind == "log" else f"{f'{span}: ' if span else ''}{kind}: {text}")
        self._messages_seen += len(messages)

    def settle(self, messages: Sequence[Message] = ()) -> None:
        """Brings the console up to date with a session that stands still."""
        session, host = self._session, self._session.machine.host
        if self._run_number != session.run_number or host.output_length < self._sent:
            self._rewind()
        self._send_allowed()
        if not self._bytes_left and (skipped := host.output_length - _TAIL_BYTES - self._sent) > 0:
            self.say(f"({skipped:,} bytes of output not shown)")
            self._sent += skipped
        self._send_bytes(host.output(self._sent), final=session.stop.reason == "exit")
        self.tell([*messages, *session.take_messages()])
        if self._messages_seen > _MOST_MESSAGES:
            self.say(f"({self._messages_seen - _MOST_MESSAGES:,} more messages not shown)")
        self._bytes_left, self._messages_seen = _MOST_BYTES, 0

    def _rewind(self) -> None:
        host, had_sent = self._session.machine.host, self._sent
        self._run_number = self._session.run_number
        start = max(0, host.output_length - 40)
        kept, used = codecs.utf_8_decode(host.output(start), "replace", False)
        self._sent = start + used
        if had_sent:
            ending = f"it now ends with {kept[-30:]!r}" if kept else "there is none yet"
            self.say(f"(output rewound: {ending})")

    def _send_allowed(self) -> None:
        if self._bytes_left:
            data = self._session.machine.host.output(self._sent)
            used = self._send_bytes(data[: self._bytes_left], final=False)
            self._bytes_left = 0 if len(data) >= self._bytes_left else self._bytes_left - used
            if not self._bytes_left:
                self.say("(that is a lot of output; its end will follow when the program stops)")

    def _send_bytes(self, data: bytes, *, final: bool) -> int:
        """Half a character waits for its other half, unless this is `final`."""
        text, used = codecs.utf_8_decode(data, "replace", final)
        self._sent += used
        self._send(text.replace("\r", ""), "stdout")
        return used

    def _send(self, text: str, category: str) -> None:
        if text:
            self._mid_line = not text.endswith("\n")
            self._client.event("output", category=category, output=visible(text))
