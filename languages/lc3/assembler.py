"""Assembles a source in two passes: one to place words and labels, one to encode."""

import re
from typing import NamedTuple

from ..contract.diagnostics import quoted, typographic_fix
from ..contract.source import Source, Span
from .architecture import DEVICES
from .findings import Findings, Mistake
from .image import Image, Label, Segment, WordKind
from .instruction_set import FORMS, OPERATIONS, REGISTERS
from .lexer import CODE, Lexeme, Statement, is_label
from .literals import number
from .occupancy import Occupancy
from .operands import Operands
from .statements import code_inside, statement_at

_MOST_STATEMENTS = 200_000
_ORIG_LINE = re.compile(r"^[^\n;.]*+\.orig\b", re.IGNORECASE | re.MULTILINE)


class _Item(NamedTuple):
    """A statement that takes up `size` words. `text` is the bytes of a string."""

    operation: Lexeme
    operands: list[Lexeme]
    span: Span
    address: int
    size: int
    text: bytes


class _Draft:
    """A segment being laid out. It is not `placed` if its `.ORIG` is wrong or missing."""

    def __init__(self, origin: int | None, span: Span) -> None:
        self.placed = origin is not None
        self.origin = self.end = origin or 0
        self.span = span
        self.items: list[_Item] = []


def assemble(source: Source) -> Image:
    """Raises `LoadError`, with every error and warning in line order."""
    return _Assembler(source).image()


class _Assembler:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._findings = Findings()
        self._operands = Operands(source, self._findings)
        self._drafts: list[_Draft] = []
        self._ended = False
        self._early_labels: list[Label] = []
        self._lone_labels: list[Label] = []

    def image(self) -> Image:
        self._lay_out()
        self._check_overlaps()
        encoded = [[self._encode(item, draft) for item in draft.items] for draft in self._drafts]
        self._check_lone_labels()
        warnings = self._findings.finish()
        segments = list(map(_segment, self._drafts, encoded))
        return Image(self._source, segments, self._operands.labels, warnings)

    def _lay_out(self) -> None:
        text, operands = self._source.text, self._operands
        start = position = 0
        span = Span(self._source.name, 1, 1)
        warned_of_ignored = False
        for _ in range(_MOST_STATEMENTS):
            code = match.end() if (match := CODE.match(text, position)) else position
            if code == len(text):
                break
            operands.line += text.count("\n", start, code)
            start = text.rfind("\n", 0, code) + 1
            statement, position = statement_at(text, start)
            span = operands.span_at(code - start + 1, position - code)
            if not self._ended or _starts_segment(statement):
                warned_of_ignored = False
                self._statement(statement)
                continue
            if not warned_of_ignored:
                fix = "move it above `.END`, or make it a comment with `;`"
                self._findings.warn("text after `.END` is ignored, up to any `.ORIG`", span, fix)
                warned_of_ignored = True
            # Not from `position`: no string goes on over lines that are ignored.
            ahead = _ORIG_LINE.search(text, code + span.length)
            position = ahead.start() if ahead else len(text)
        else:
            self._findings.give_up(f"there are over {_MOST_STATEMENTS:,} lines of code", span)
        if not self._drafts and not self._findings.errors:
            self._findings.error("there is no `.ORIG`", span, "begin with `.ORIG x3000`")
        elif not self._ended and not self._findings.errors:
            self._findings.warn("the last `.END` is missing", span, "add `.END` after this line")

    def _statement(self, statement: Statement) -> None:
        label, operation, operands = statement
        try:
            if operation and operation.key == ".ORIG":
                self._start_segment(operation, operands)
        except Mistake as mistake:
            self._findings.add(mistake)
        if label:
            self._define(label, alone=operation is None)
        if operation is None or operation.key == ".ORIG":
            return
        if operation.key == ".END":
            self._ended = bool(self._drafts)
            if operands:
                span = self._operands.span(*operands)
                self._findings.warn("text after `.END` is ignored", span, "start comments with `;`")
            return
        try:
            self._place(operation, operands, has_label=label is not None)
        except Mistake as mistake:
            self._findings.add(mistake)
            self._operands.used.update(one.key for one in operands)
            if self._drafts:
                self._drafts[-1].end += 1

    def _start_segment(self, operation: Lexeme, operands: list[Lexeme]) -> None:
        span = self._operands.span(operation, *operands)
        origin = None
        try:
            self._operands.count(operation, operands, 1, 1)
            origin = self._operands.ranged(operands[0], "an address", 0, 0xFFFF)
        finally:
            self._drafts.append(_Draft(origin, span))
            self._ended = False
            for label in self._early_labels:
                self._record(label)
            self._early_labels.clear()

    def _define(self, name: Lexeme, *, alone: bool) -> None:
        label = Label(name.text, 0, self._operands.span(name))
        if not is_label(name.text):
            self._operands.doubtful.add(name.key)
            self._findings.error(f"{quoted(name.text)} cannot be a label", label.span, _why(name))
            return
        if name.key in FORMS:
            message = f"{quoted(name.text)} is a mnemonic, but here it is taken as a label"
            self._findings.warn(message, label.span, "rename it; other assemblers refuse this")
        elif alone:
            self._lone_labels.append(label)
        if self._drafts:
            self._record(label)
        else:
            self._early_labels.append(label)
            self._operands.doubtful.add(name.key)

    def _record(self, label: Label) -> None:
        key, draft = label.name.upper(), self._drafts[-1]
        if first := self._operands.labels.get(key):
            message = f"{quoted(label.name)} is already defined, on line {first.span.line}"
            case = "" if first.name == label.name else "; labels are not case-sensitive"
            self._findings.error(message, label.span, f"rename one of them{case}")
        else:
            self._operands.labels[key] = Label(label.name, draft.end, label.span)
        if draft.placed and not first:
            self._operands.doubtful.discard(key)
        else:
            self._operands.doubtful.add(key)

    def _place(self, operation: Lexeme, operands: list[Lexeme], *, has_label: bool) -> None:
        if operation.key not in OPERATIONS:
            raise unknown_operation(self._operands, operation, operands, has_label=has_label)
        span = self._operands.span(operation, *operands)
        if not self._drafts:
            if not self._findings.errors:  # An earlier error may be a mistyped `.ORIG`.
                fix = "put `.ORIG x3000` above this line"
                self._findings.error("there is no `.ORIG` before this code", span, fix)
            self._drafts.append(_Draft(None, span))
        size, text = self._measure(operation, operands, span)
        draft = self._drafts[-1]
        address = draft.end
        draft.end += size
        draft.items.append(_Item(operation, operands, span, address, size, text))
        if size and draft.placed and draft.end > DEVICES:
            draft.placed = False
            message = f"this reaches x{draft.end - 1:04X}, but devices begin at x{DEVICES:04X}"
            self._findings.error(message, span, "use a lower `.ORIG`, or fewer words")

    def _measure(self, operation: Lexeme, operands: list[Lexeme], span: Span) -> tuple[int, bytes]:
        reader = self._operands
        if operands and operands[-1].kind == "unclosed":
            fix = typographic_fix(operands[-1].text) or 'end it with `"`'
            raise Mistake("this string is not closed", reader.span(operands[-1]), fix)
        if operation.key == ".STRINGZ":
            if operands and operands[0].kind != "string":
                fix = typographic_fix(operands[0].text) or 'write `.STRINGZ "text"`'
                raise Mistake(".STRINGZ needs text in double quotes", span, fix)
            reader.count(operation, operands, 1, 1)
            if below := code_inside(operands[0]):
                message = f"this string takes in line {span.line + below}, which looks like code"
                fix = 'if it is meant to end on this line, add its closing `"`'
                self._findings.warn(message, reader.span(operands[0]), fix)
            text = reader.text(operands[0]) + b"\0"
            return len(text), text
        if operation.key == ".BLKW":
            reader.count(operation, operands, 1, 2)
            return reader.ranged(operands[0], "a count of words", 0, 0xFFFF), b""
        wanted = 1 if operation.key == ".FILL" else len(FORMS[operation.key].fields)
        reader.count(operation, operands, wanted, wanted)
        return 1, b""

    def _check_overlaps(self) -> None:
        occupancy = Occupancy()
        for draft in self._drafts:
            if draft.placed and (clash := occupancy.claim(draft.origin, draft.end, draft.span)):
                self._findings.error(clash.message, draft.span, clash.suggestion)

    def _encode(self, item: _Item, draft: _Draft) -> int | None:
        """The word that fills the item; None for a string, a bare `.BLKW` or an error."""
        reader, name = self._operands, item.operation.key
        reader.line = item.span.line
        if form := FORMS.get(name):
            word, address = form.word, item.address if draft.placed else None
            for field, operand in zip(form.fields, item.operands, strict=True):
                try:
                    word |= reader.field(name, field, operand, address)
                except Mistake as mistake:
                    self._findings.add(mistake)
            return word
        if name == ".FILL" or len(item.operands) == 2:
            try:
                return reader.word(item.operands[-1])
            except Mistake as mistake:
                self._findings.add(mistake)
        return None

    def _check_lone_labels(self) -> None:
        for label in self._lone_labels:
            if (key := label.name.upper()) not in self._operands.used:
                from .advice import resembled

                if name := resembled(key):
                    message = f"{quoted(label.name)} is taken as a label, and nothing uses it"
                    self._findings.warn(message, label.span, f"did you mean `{name}`?")


def unknown_operation(
    reader: Operands, operation: Lexeme, operands: list[Lexeme], *, has_label: bool
) -> Mistake:
    from .advice import operation_fix

    reader.doubtful.add(operation.key)  # It may have been meant as a label.
    fix = operation_fix(operation.key, has_label, [one.key for one in operands])
    if number(operation.text) or operation.kind in ("string", "character"):
        fix = "data needs `.FILL` or `.STRINGZ` before it"
    kind = "a directive" if operation.text[0] == "." else "an instruction"
    return Mistake(f"{quoted(operation.text)} is not {kind}", reader.span(operation), fix)


def _starts_segment(statement: Statement) -> bool:
    """Prose after `.END` may mention `.ORIG` as its second word."""
    label, operation, operands = statement
    if operation is None or operation.key != ".ORIG":
        return False
    return label is None or (len(operands) == 1 and number(operands[0].text) is not None)


def _why(name: Lexeme) -> str:
    if name.key in REGISTERS:
        return "R0 to R7 are registers; choose another name"
    if number(name.text):
        return "data needs `.FILL` before it, and a label starts with a letter or `_`"
    rule = "a label is a letter or `_`, then letters, digits, `_` or `-`; comments start with `;`"
    return typographic_fix(name.text) or rule


def _segment(draft: _Draft, encoded: list[int | None]) -> Segment:
    words: list[int] = []
    kinds: list[WordKind] = []
    spans: list[Span] = []
    for item, word in zip(draft.items, encoded, strict=True):
        kind: WordKind = "code" if item.operation.key in FORMS else "data"
        if word is None and not item.text:
            kind = "reserved"
        words += item.text or [word or 0] * item.size
        kinds.extend(kind for _ in range(item.size))
        spans += [item.span] * item.size
    return Segment(draft.origin, words, kinds, spans, draft.span)
