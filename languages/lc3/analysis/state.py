"""What is known of the registers and memory at one place, in terms of the routine's start."""

from collections.abc import Mapping
from types import MappingProxyType
from typing import Literal, NamedTuple

_MOST_OFFSETS = 2
ANY_FLAGS = 7


class Base(NamedTuple):
    """What a value counts from: zero; what a register held on entry; the return address that the
    call at an address gave R7; or what a cell held on entry."""

    kind: Literal["zero", "register", "link", "cell"]
    of: "int | Cell" = 0


ZERO = Base("zero")
STACK_POINTER = Base("register", 6)


class Cell(NamedTuple):
    base: Base
    offset: int


class Value(NamedTuple):
    """`base` plus one of the `offsets`, or unknown. If it is a link on any path, it counts as one.

    On some path it is a copy of each register in `copies`, and on every path it depends on each
    in `depends`. Both are masks, of registers as they were on entry.
    """

    base: Base | None = None
    offsets: tuple[int, ...] = ()
    copies: int = 0
    depends: int = 0

    @property
    def cell(self) -> Cell | None:
        """What it is the address of."""
        return Cell(self.base, self.offsets[0]) if self.base and len(self.offsets) == 1 else None

    @property
    def constant(self) -> int | None:
        return self.offsets[0] & 0xFFFF if self.base == ZERO and len(self.offsets) == 1 else None

    @property
    def register(self) -> int | None:
        """The one that held exactly this on entry."""
        if self.base and self.base.kind == "register" and self.offsets == (0,):
            return self.base.of if isinstance(self.base.of, int) else None
        return None

    @property
    def link(self) -> int | None:
        """The address of the call that made it."""
        is_link = self.base and self.base.kind == "link" and self.offsets == (0,)
        return self.base.of if is_link and self.base and isinstance(self.base.of, int) else None

    @property
    def loaded_from(self) -> Cell | None:
        """The cell that held exactly this on entry."""
        source = self.base and self.offsets == (0,) and self.base.of
        return source if isinstance(source, Cell) else None

    @property
    def unset(self) -> int:
        """The registers whose values it still is, or has only been computed from."""
        return self.copies & self.depends

    def plus(self, amount: int) -> "Value":
        if not amount:
            return self
        return Value(self.base, tuple(one + amount for one in self.offsets), 0, self.depends)

    def joined(self, other: "Value") -> "Value":
        if self == other:
            return self
        base, offsets = None, ()
        if links := [one for one in (self, other) if one.link is not None]:
            base, offsets = min(links)[:2]
        elif self.base == other.base and self.base != ZERO:
            both = tuple(sorted({*self.offsets, *other.offsets}))
            base, offsets = (self.base, both) if len(both) <= _MOST_OFFSETS else (None, ())
        elif self[:2] == other[:2]:
            base, offsets = self[:2]
        return Value(base, offsets, self.copies | other.copies, self.depends & other.depends)


UNKNOWN = Value()


def constant(number: int) -> Value:
    return Value(ZERO, (number & 0xFFFF,))


def link(call: int) -> Value:
    return Value(Base("link", call), (0,))


def _original(cell: Cell) -> Value:
    return Value(Base("cell", cell), (0,))


def _is_tracked(cell: Cell) -> bool:
    """Cells with labels, and those of a stack. Other pointers may well overlap."""
    source = cell.base.of
    return cell.base in (ZERO, STACK_POINTER) or (isinstance(source, Cell) and source.base == ZERO)


class State(NamedTuple):
    """`memory` has the cells that have been stored to. NZP is one of the `flags`, and was set
    from the value `tested`."""

    registers: tuple[Value, ...] = tuple(
        Value(Base("register", number), (0,), 1 << number, 1 << number) for number in range(8)
    )
    memory: Mapping[Cell, Value] = MappingProxyType({})
    flags: int = ANY_FLAGS
    tested: Value = UNKNOWN

    def keeps(self, register: int) -> bool:
        return self.registers[register].register == register

    def with_register(self, number: int, value: Value) -> "State":
        registers = (*self.registers[:number], value, *self.registers[number + 1 :])
        return State(registers, self.memory, self.flags, self.tested)

    def load(self, cell: Cell | None) -> Value:
        if not cell or not _is_tracked(cell):
            return UNKNOWN
        return self.memory.get(cell) or _original(cell)

    def storing(self, stores: Mapping[Cell | None, Value]) -> "State":
        """Constants are not kept, for a store through a pointer may change them unseen."""
        kept = {
            cell: UNKNOWN if value.base == ZERO else value
            for cell, value in stores.items()
            if cell and _is_tracked(cell)
        }
        return self._replace(memory={**self.memory, **kept}) if kept else self

    def joined(self, other: "State") -> "State":
        memory = self.memory
        if memory is not other.memory and memory != other.memory:
            cells = {**memory, **other.memory}
            memory = {cell: self.load(cell).joined(other.load(cell)) for cell in cells}
        registers = tuple(map(Value.joined, self.registers, other.registers))
        return State(registers, memory, self.flags | other.flags, self.tested.joined(other.tested))

    def after(self, exit: "State") -> "State":
        """Once a routine that is entered in this state has returned in that one."""
        stores = {self._cell(cell): self._value(one) for cell, one in exit.memory.items()}
        return State(tuple(map(self._value, exit.registers)), self.memory).storing(stores)

    def mask(self, registers: int, field: Literal["copies", "depends", "unset"]) -> int:
        """That field of each of these registers' values, together."""
        found = 0
        for number, value in enumerate(self.registers if registers else ()):
            found |= getattr(value, field) if registers >> number & 1 else 0
        return found

    def _cell(self, cell: Cell) -> Cell | None:
        return self._value(Value(cell.base, (cell.offset,))).cell

    def _value(self, value: Value) -> Value:
        """One of a called routine's, in our terms."""
        base = value.base
        if base and len(value.offsets) == 1:
            if isinstance(base.of, Cell):
                return self.load(self._cell(base.of)).plus(value.offsets[0])
            if base.kind == "register":
                return self.registers[base.of].plus(value.offsets[0])
            return Value(base, value.offsets)
        return Value(
            None, (), self.mask(value.copies, "copies"), self.mask(value.depends, "depends")
        )
