"""The editor at the other end: what it is sent, and how it counts lines and columns."""

from collections.abc import Generator
from contextlib import contextmanager
from typing import BinaryIO

from ..languages import Source
from ..languages.visible import visible
from .arguments import Arguments
from .framing import Json, framed


class Client:
    def __init__(self, stream: BinaryIO) -> None:
        self._stream = stream
        self._sequence = 0
        self._held: list[Json] | None = None
        self.typed_sources: dict[tuple[str, str], tuple[int, Source]] = {}
        """The typed code that it has been told of, by name and text, each with its reference."""
        self.introduce(Arguments(None))

    def introduce(self, arguments: Arguments) -> None:
        """Takes in the arguments of `initialize`."""
        self.first_line = int(arguments.flag("linesStartAt1", default=True))
        self.first_column = int(arguments.flag("columnsStartAt1", default=True))
        self.uses_uris = arguments.text("pathFormat") == "uri"
        self.takes_invalidated = arguments.flag("supportsInvalidatedEvent")

    def event(self, name: str, **body: object) -> None:
        message = {"type": "event", "event": name, "body": body}
        if self._held is None:
            self._send(message)
        else:
            self._held.append(message)

    def continued(self, thread: int) -> None:
        """Makes it forget the last stop. Told of two in a row, VS Code goes on showing the first,
        and nvim-dap resumes the program if they name different threads.

        This is never held back: VS Code would forget a stop that came straight after it too.
        """
        body = {"threadId": thread + 1, "allThreadsContinued": True}
        self._send({"type": "event", "event": "continued", "body": body})

    def invalidate(self) -> None:
        if self.takes_invalidated:
            self.event("invalidated", areas=["variables"])

    @contextmanager
    def answering(self) -> Generator[None]:
        """Holds events back, so that they follow the response to the request that caused them."""
        self._held = held = list[Json]()
        try:
            yield
        finally:
            self._held = None
            for message in held:
                self._send(message)

    def respond(self, sequence: int, command: str, **fields: object) -> None:
        self._send({"type": "response", "request_seq": sequence, "command": command, **fields})

    def refuse(self, sequence: int, command: str, cause: str) -> None:
        cause = visible(cause)
        error = {"id": 1, "format": cause, "showUser": command in ("launch", "restart")}
        self.respond(sequence, command, success=False, message=cause, body={"error": error})

    def _send(self, message: Json) -> None:
        self._sequence += 1
        self._stream.write(framed({"seq": self._sequence, **message}))
        self._stream.flush()
