"""Reading, writing and disassembling memory."""

from base64 import b64decode, b64encode

from ..debugger import Session
from ..debugger.engine.journal import Edit
from ..debugger.replies import CommandError
from ..languages import Cell, MemoryRow
from ..languages.visible import visible
from .addresses import byte_at, code_is_in_memory, instruction_bytes, reference_to
from .arguments import Arguments
from .framing import Json
from .sources import Sources

_MOST_BYTES = 256 * 1024
_MOST_INSTRUCTIONS = 65_536


def _start(arguments: Arguments) -> int:
    return byte_at(arguments.required("memoryReference", str)) + arguments.offset("offset")


def _word(row: MemoryRow, size: int) -> bytes:
    return ((row.value.number or 0) % 256**size).to_bytes(size, "big")


def _words(session: Session, start: int, count: int) -> dict[int, bytes]:
    """The words that exist among `count` bytes, by address."""
    size = session.program.word_bytes
    first, end = start // size, -(-(start + count) // size)
    return {row.address: _word(row, size) for row in session.machine.memory(first, end - first)}


def _run_from(words: dict[int, bytes], address: int) -> bytearray:
    data = bytearray()
    while address in words:
        data += words[address]
        address += 1
    return data


def read(session: Session, arguments: Arguments) -> Json:
    start, size = _start(arguments), session.program.word_bytes
    count = min(arguments.count("count", required=True), _MOST_BYTES)
    words = _words(session, start, count)
    data = _run_from(words, start // size)[start % size :][:count]
    end = start + len(data)
    resumes = min((at * size for at in words if at * size >= end), default=start + count)
    return {
        "address": reference_to(start),
        "data": b64encode(data).decode(),
        "unreadableBytes": resumes - end,
    }


def write(session: Session, arguments: Arguments) -> Json:
    start, size = _start(arguments), session.program.word_bytes
    try:
        data = b64decode(arguments.required("data", str), validate=True)
    except ValueError:
        raise CommandError("`data` is not base64") from None
    if len(data) > _MOST_BYTES:
        raise CommandError(f"at most {_MOST_BYTES:,} bytes can be written at once")
    first, skipped = divmod(start, size)
    words = _words(session, start, len(data))
    image = _run_from(words, first)
    room = max(0, len(image) - skipped)
    if room < len(data) and not arguments.flag("allowPartial"):
        raise CommandError(f"there is no memory at {reference_to(start + room)}")
    data = data[:room]
    image[skipped : skipped + len(data)] = data
    for address, at in enumerate(range(0, len(image), size), first):
        if (word := bytes(image[at : at + size])) != words[address]:
            value = int.from_bytes(word, "big", signed=True)
            session.record_event(Edit(Cell("memory", address), value))
    return {"bytesWritten": len(data)}


def disassemble(session: Session, sources: Sources, arguments: Arguments) -> Json:
    size, program = instruction_bytes(session), session.program
    first = _start(arguments) // size + arguments.offset("instructionOffset")
    count = arguments.count("instructionCount", required=True)
    if count > _MOST_INSTRUCTIONS:
        raise CommandError(f"`instructionCount` must be {_MOST_INSTRUCTIONS:,} or less")
    in_memory = session.machine.memory(first, count) if code_is_in_memory(session) else ()
    rows = {row.address: row for row in in_memory}

    def instruction(address: int) -> Json:
        row = rows.get(address)
        span = row.span if row else session.places.span_at(address)
        shown: Json = {"address": reference_to(address * size)}
        if row:
            text = row.instruction or row.value.text
            shown |= {"instruction": text, "instructionBytes": _word(row, size).hex(" ").upper()}
            if row.label:
                shown["symbol"] = visible(row.label)
        elif span and (source := program.source(span.file)):
            shown["instruction"] = source.excerpt(span)
        else:
            return shown | {"instruction": "", "presentationHint": "invalid"}
        shown["instruction"] = visible(shown["instruction"])
        if place := sources.located(span):
            shown["location"] = place.pop("source")
        return shown | place

    return {"instructions": [instruction(address) for address in range(first, first + count)]}
