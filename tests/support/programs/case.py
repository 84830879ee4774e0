from typing import NamedTuple


class Case(NamedTuple):
    """A program for the property tests that every language joins."""

    name: str
    text: str
    options: dict = {}  # noqa: RUF012
    input: bytes = b""
