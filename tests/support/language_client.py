"""An editor's side of the Language Server Protocol, talking to a real `stackdbg lsp`."""

import json
from itertools import count

from support.cli import spawn


class LanguageClient:
    def __init__(self, **initialize):
        self.server = spawn("lsp", "--stdio")
        self.notifications = []
        self._numbers = count(1)
        self.uri = None
        reply = self.request("initialize", processId=None, capabilities={}, **initialize)
        self.capabilities = reply["capabilities"]
        self.notify("initialized")

    def send(self, body):
        self.server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.server.stdin.flush()

    def notify(self, method, **message):
        head = {"id": message.pop("id")} if "id" in message else {}
        whole = {"jsonrpc": "2.0", **head, "method": method}
        if method not in ("shutdown", "exit"):
            whole["params"] = message
        self.send(json.dumps(whole).encode())

    def _receive(self, is_wanted):
        while True:
            headers = b"".join(iter(self.server.stdout.readline, b"\r\n"))
            size = int(headers.partition(b"Content-Length:")[2].split()[0])
            message = json.loads(self.server.stdout.read(size))
            if is_wanted(message):
                return message
            self.notifications.append(message)

    def request(self, method, **params):
        number = next(self._numbers)
        self.notify(method, id=number, **params)
        reply = self._receive(lambda message: message.get("id") == number)
        assert "error" not in reply, reply
        return reply["result"]

    def _diagnostics(self, version):
        def is_wanted(message):
            params = message.get("params", {})
            return (params.get("uri"), params.get("version")) == (self.uri, version)

        return self._receive(is_wanted)["params"]["diagnostics"]

    def open(self, name, text, language="", *, checked=True):
        """Returns its diagnostics. Later calls are about this file."""
        version = next(self._numbers)
        self.uri = name if ":" in name else f"file:///folder%20{version}/{name}"
        file = {"uri": self.uri, "languageId": language, "version": version, "text": text}
        self.notify("textDocument/didOpen", textDocument=file)
        return self._diagnostics(version) if checked else None

    def change(self, text):
        file = {"uri": self.uri, "version": next(self._numbers)}
        self.notify("textDocument/didChange", textDocument=file, contentChanges=[{"text": text}])
        return self._diagnostics(file["version"])

    def close(self):
        self.notify("textDocument/didClose", textDocument={"uri": self.uri})
        return self._diagnostics(None)

    def ask(self, what, line=None, character=0, **params):
        if line is not None:
            params["position"] = {"line": line, "character": character}
        return self.request(f"textDocument/{what}", textDocument={"uri": self.uri}, **params)

    def quit(self):
        """Returns the exit code, and all that it wrote on stderr."""
        self.request("shutdown")
        self.notify("exit")
        with self.server:
            return self.server.wait(), self.server.stderr.read().decode()


def place(found):
    """The line, first character and end of a range, or of whatever has one."""
    start, end = (found.get("range", found)[side] for side in ("start", "end"))
    return start["line"], start["character"], end["character"]
