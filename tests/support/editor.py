"""An editor's side of the Debug Adapter Protocol, with the server on a thread of this process."""

import os
from queue import Queue
from threading import Thread

from stackdbg.dap.framing import framed, read_messages
from stackdbg.dap.server import serve


class Editor:
    def __init__(self):
        (server_in, self._out), (self._in, server_out) = _pipe(), _pipe()
        self._inbox, self._sequence = Queue(), 0
        self.events, self.outputs = [], []
        self._threads = [
            Thread(target=self._serve, args=(server_in, server_out), daemon=True),
            Thread(target=self._listen, daemon=True),
        ]
        for thread in self._threads:
            thread.start()

    def _serve(self, incoming, outgoing):
        with outgoing:
            serve(incoming, outgoing)

    def _listen(self):
        with self._in:
            for message in read_messages(self._in):
                self._inbox.put(message)

    def close(self):
        self._out.close()
        for thread in self._threads:
            thread.join(30)
            assert not thread.is_alive()

    def write(self, data):
        self._out.write(data)
        self._out.flush()

    def _receive(self):
        message = self._inbox.get(timeout=30)
        assert "internal error" not in str(message)
        if message.get("event") == "output":
            self.outputs.append(message["body"])
        elif message["type"] == "event":
            self.events.append(message)
        return message

    def response(self):
        while (message := self._receive())["type"] != "response":
            pass
        return message

    def send(self, command, /, **arguments):
        self._sequence += 1
        request = {"seq": self._sequence, "type": "request", "command": command}
        self.write(framed(request | {"arguments": arguments}))
        response = self.response()
        assert (response["request_seq"], response["command"]) == (self._sequence, command)
        return response

    def ask(self, command, /, **arguments):
        response = self.send(command, **arguments)
        assert response["success"], response["message"]
        return response["body"]

    def refused(self, command, /, **arguments):
        response = self.send(command, **arguments)
        assert not response["success"]
        return response["message"]

    def event(self, name):
        """The oldest such event that has not been taken."""
        while not (found := [one for one in self.events if one["event"] == name]):
            self._receive()
        self.events.remove(found[0])
        return found[0]["body"]

    def printed(self, category="stdout"):
        return "".join(one["output"] for one in self.outputs if one["category"] == category)

    def wait_for_output(self, text):
        while text not in self.printed():
            self._receive()

    def launch(self, program, **arguments):
        self.path = str(program)
        self.ask("initialize", adapterID="stackdbg", supportsInvalidatedEvent=True)
        self.ask("launch", program=self.path, **arguments)
        self.event("initialized")

    def start(self, program, **arguments):
        self.launch(program, stopOnEntry=True, **arguments)
        return self.move("configurationDone")

    def move(self, command, thread=1, **arguments):
        self.ask(command, threadId=thread, **arguments)
        return self.event("stopped")

    def set_breakpoints(self, *points):
        return self.ask("setBreakpoints", source={"path": self.path}, breakpoints=points)[
            "breakpoints"
        ]

    def frame(self, thread=1):
        return self.ask("stackTrace", threadId=thread)["stackFrames"][0]

    def place(self, thread=1):
        frame = self.frame(thread)
        return frame["line"], frame["column"]

    def scope(self, name, thread=1):
        scopes = self.ask("scopes", frameId=self.frame(thread)["id"])["scopes"]
        return next(one["variablesReference"] for one in scopes if one["name"] == name)

    def values(self, reference, **paging):
        rows = self.ask("variables", variablesReference=reference, **paging)["variables"]
        return [row["value"] for row in rows]

    def value(self, expression):
        return self.ask("evaluate", expression=expression, context="watch")["result"]

    def type(self, line):
        return self.ask("evaluate", expression=line, context="repl")["result"]


def _pipe():
    reading, writing = os.pipe()
    return os.fdopen(reading, "rb"), os.fdopen(writing, "wb")
