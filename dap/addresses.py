"""The protocol counts memory in bytes, and the machines count it in words.

A reference is the word's address times the bytes in a word, whose most significant byte comes
first. Code that is not in memory has addresses of its own, which count as one byte each.
"""

import re

from ..debugger import Session
from ..debugger.replies import CommandError
from ..languages.contract.ability_checks import REGISTERS, supports
from ..languages.contract.diagnostics import quoted

_REFERENCE = re.compile(r"0[xX](?P<hex>[0-9a-fA-F]{1,20})|-?[0-9]{1,24}")


def code_is_in_memory(session: Session) -> bool:
    return supports(session.machine, REGISTERS)


def instruction_bytes(session: Session) -> int:
    return session.program.word_bytes if code_is_in_memory(session) else 1


def reference_to(byte: int) -> str:
    return f"0x{byte:04X}" if byte >= 0 else str(byte)


def byte_at(reference: str) -> int:
    if not (match := _REFERENCE.fullmatch(reference)):
        raise CommandError(f"{quoted(reference)} is not a memory reference, such as 0x6000")
    return int(reference, 16 if match["hex"] else 10)
