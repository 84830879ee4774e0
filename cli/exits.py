"""The exit codes, and the ways a command gives up."""

TESTS_FAILED = 1
USAGE = 2
BAD_PROGRAM = 65
UNREADABLE = 66
FAULT = 70
UNWRITABLE = 74
LIMIT = 124
INTERRUPTED = 130
CLOSED_PIPE = 141


class Failure(Exception):
    """Ends the command with `code`. The message is printed as it stands."""

    def __init__(self, message: str, code: int) -> None:
        super().__init__(message)
        self.code = code


class UsageError(Failure):
    def __init__(self, message: str) -> None:
        super().__init__(f"stackdbg: error: {message}", USAGE)
