"""What the next step will do, worked out without running it."""

from ..contract.views import Cell, Effect, Flow
from ..toolkit.integers import character_literal
from . import architecture as lc3
from .cells import HIDDEN, KEYBOARD, NZP, PC, PC_AT_HALT, PSR, PSR_AT_HALT, REGISTERS, memory_cell
from .core import Core
from .disassembler import disassemble, mnemonic
from .layout import Layout

_R6, _R7 = REGISTERS[6:8]
_WRITABLE_DEVICES = (lc3.KBSR, lc3.DDR, lc3.PSR_ADDRESS, lc3.MCR)


class NextStep:
    """`typed` is a typed instruction to take instead, and the address that it names."""

    def __init__(self, core: Core, layout: Layout, typed: tuple[int, int] | None = None) -> None:
        self._core = core
        self._layout = layout
        self._is_typed = typed is not None
        self._word = word = typed[0] if typed else core.memory[core.pc]
        self._name = mnemonic(word)
        self._target = word >> 9 & 7
        self._base = word >> 6 & 7
        offset = lc3.signed(word, 11 if word >> 12 == 4 else 9)
        self._near = typed[1] if typed else (core.pc + 1 + offset) & 0xFFFF
        self._flows: list[Flow] = []
        self._reads: list[Cell] = []
        self._destination = -1
        self._cause = ""

    def effect(self) -> Effect:
        summary = self._step()
        reads = tuple(dict.fromkeys(self._reads))
        destination = self._layout.spans.get(self._destination)
        flows, interrupts = tuple(self._flows), self._core.latched and not self._is_typed
        return Effect(summary, flows, reads, destination, None, self._cause, interrupts)

    def _step(self) -> str:
        core = self._core
        if self._is_typed:
            return self._execute()
        if core.latched:
            return self._enter(lc3.KEYBOARD_VECTOR)
        if self._denied(core.pc):
            return self._enter(lc3.ACCESS_VECTOR)
        if core.flags[core.pc] & lc3.ABSENT:
            return f"there is no instruction at x{core.pc:04X}"
        return self._execute()

    def _execute(self) -> str:
        core, word = self._core, self._word
        if self._name == ".FILL" and word >> 12 != 0:  # A branch on no condition is a NOP.
            return self._enter(lc3.ILLEGAL_VECTOR)
        match word >> 12:
            case 0:
                return self._branch()
            case 1 | 5 | 9:
                return self._compute()
            case 4 | 12:
                return self._jump()
            case 8:
                return self._enter(lc3.PRIVILEGE_VECTOR) if core.psr & 0x8000 else self._rti()
            case 14:
                self._flows.append(Flow(REGISTERS[self._target], "literal"))
                condition = self._condition(self._near) if core.edition == 2 else ""
                return f"LEA R{self._target} ← {self._layout.describe(self._near)}{condition}"
            case 15:
                return self._enter(word & 0xFF)
            case opcode:
                return self._transfer(opcode)

    def _denied(self, address: int) -> bool:
        core = self._core
        return core.edition == 3 and bool(core.psr & 0x8000 and core.flags[address] & lc3.PROTECTED)

    def _register(self, number: int) -> int:
        self._reads.append(REGISTERS[number])
        return self._core.registers[number]

    def _load(self, address: int) -> int:
        self._reads.append(memory_cell(address))
        return self._core.peek(address & 0xFFFF)

    def _condition(self, value: int) -> str:
        """Sets NZP from the flow just added."""
        sources = self._flows[-1].sources
        self._flows.append(Flow(NZP, "computed" if sources else self._flows[-1].kind, sources))
        return " (N)" if value & 0x8000 else " (P)" if value else " (Z)"

    def _go(self, address: int, source: Cell | None = None) -> str:
        self._destination = address
        self._flows.append(Flow(PC, "moved", (source,)) if source else Flow(PC, "literal"))
        return self._layout.describe(address)

    def _branch(self) -> str:
        mask, nzp = self._target, self._core.nzp
        if mask == 0:
            return "NOP"
        if mask == 7:
            return f"BR → {self._go(self._near)}"
        self._reads.append(NZP)
        letters = lc3.condition_letters(nzp)
        if mask & nzp:
            return f"{self._name} taken ({letters}) → {self._go(self._near)}"
        return f"{self._name} not taken ({letters})"

    def _compute(self) -> str:
        word, name, target = self._word, self._name, REGISTERS[self._target]
        left = self._register(self._base)
        right = lc3.signed(word, 5) if word & 0x20 else self._register(word & 7)
        operand = f"#{right}" if word & 0x20 else f"x{right:04X}"
        if name == "ADD":
            working, value = f"x{left:04X} + {operand}", (left + right) & 0xFFFF
        elif name == "AND":
            working, value = f"x{left:04X} & {operand}", left & right
        else:
            working, value = f"~x{left:04X}", left ^ 0xFFFF
        form = word & 0xF03F
        if form == 0x5020:
            self._flows.append(Flow(target, "literal"))
        else:
            kind = "moved" if form in (0x1020, 0x503F, 0x5000 | self._base) else "computed"
            self._flows.append(Flow(target, kind, tuple(dict.fromkeys(self._reads))))
        return f"{name} {target.key} ← {working} = x{value:04X}{self._condition(value)}"

    def _jump(self) -> str:
        if self._name in ("JSR", "JSRR"):
            self._flows.append(Flow(_R7, "literal"))
        if self._name == "JSR":
            return f"JSR → {self._go(self._near)}"
        return f"{self._name} → {self._go(self._register(self._base), REGISTERS[self._base])}"

    def _transfer(self, opcode: int) -> str:
        address = self._near
        if opcode & 4:
            address = (self._register(self._base) + lc3.signed(self._word, 6)) & 0xFFFF
        elif opcode & 8 and not self._denied(address):
            address = self._load(address)
        if self._denied(address):
            self._reads.clear()
            return self._enter(lc3.ACCESS_VECTOR)
        name, place = self._name, self._layout.describe(address)
        register, cell = REGISTERS[self._target], memory_cell(address)
        if opcode & 1:
            value = self._register(self._target)
            return f"{name} {place} ← x{value:04X}{self._store(address, register, value)}"
        value = self._load(address)
        if address == lc3.PSR_ADDRESS:
            self._reads.append(PSR)
            cell = PSR
        flow = Flow(register, "input") if cell in KEYBOARD else Flow(register, "moved", (cell,))
        self._flows.append(flow)
        condition = self._condition(value)
        if address == lc3.KBDR:
            self._take_key()
        return f"{name} {register.key} ← x{value:04X} from {place}{condition}"

    def _take_key(self) -> None:
        """The keyboard then shows the next key, or that there is none."""
        keys = self._core.host.peek(2)
        if len(keys) == 1:
            self._flows.append(Flow(memory_cell(lc3.KBSR), "input"))
        elif len(set(keys)) == 2:
            self._flows.append(Flow(memory_cell(lc3.KBDR), "input"))

    def _store(self, address: int, register: Cell, value: int) -> str:
        """Returns what else the store does, if it is to a device."""
        core, sources = self._core, (register,)
        kind = "moved" if address < lc3.DEVICES else "computed"
        if address < lc3.DEVICES or address in _WRITABLE_DEVICES:
            self._flows.append(Flow(memory_cell(address), kind, sources))
        if address == lc3.DDR:
            return f": prints {character_literal(value & 0xFF) or f'x{value & 0xFF:02X}'}"
        if address == lc3.PSR_ADDRESS:
            self._flows += Flow(PSR, "moved", sources), Flow(NZP, "computed", sources)
        if address != lc3.MCR or value & 0x8000:
            return ""
        if core.halt_pc >= 0 and core.flags[core.pc] & lc3.BUNDLED:
            self._flows += (
                Flow(_R6, "moved", (HIDDEN[lc3.R6_AT_HALT],)),
                Flow(_R7, "moved", (HIDDEN[lc3.R7_AT_HALT],)),
                Flow(PC, "moved", (PC_AT_HALT,)),
                Flow(PSR, "moved", (PSR_AT_HALT,)),
                Flow(NZP, "computed", (PSR_AT_HALT,)),
            )
        return ": halts"

    def _enter(self, vector: int) -> str:
        core, flows = self._core, self._flows
        self._cause = lc3.ENTRY_NAMES.get(vector, "")
        name = self._cause or disassemble(self._word, core.pc, {})
        if not core.memory[vector]:
            return f"{name}: there is no routine at vector x{vector:04X}"
        routine = self._load(vector)
        if vector == lc3.HALT and core.flags[routine] & lc3.BUNDLED:
            flows.append(Flow(HIDDEN[lc3.R6_AT_HALT], "moved", (_R6,)))
            flows.append(Flow(HIDDEN[lc3.R7_AT_HALT], "moved", (_R7,)))
            flows += Flow(PSR_AT_HALT, "moved", (PSR,)), Flow(PC_AT_HALT, "moved", (PC,))
        if vector < 0x100 and core.edition == 2:
            flows.append(Flow(_R7, "literal"))
        else:
            top, pointer = self._register(6), _R6
            self._reads.append(PSR)
            if core.psr & 0x8000:
                top, pointer = core.registers[lc3.SAVED_SSP], HIDDEN[lc3.SAVED_SSP]
                flows.append(Flow(HIDDEN[lc3.SAVED_USP], "moved", (_R6,)))
            kind = "moved" if (top - 1) & 0xFFFF < lc3.DEVICES else "computed"
            flows += (
                Flow(memory_cell(top - 1), kind, (PSR,)),
                Flow(memory_cell(top - 2), "literal"),
                Flow(_R6, "computed", (pointer,)),
                Flow(PSR, "computed", (PSR,)),
            )
        return f"{name} → {self._go(routine, memory_cell(vector))}"

    def _rti(self) -> str:
        top = self._register(6)
        back, psr = self._load(top), self._load(top + 1)
        saved = (memory_cell(top + 1),)
        self._flows += Flow(PSR, "moved", saved), Flow(NZP, "computed", saved)
        if psr & 0x8000:
            self._flows.append(Flow(HIDDEN[lc3.SAVED_SSP], "computed", (_R6,)))
            self._flows.append(Flow(_R6, "moved", (HIDDEN[lc3.SAVED_USP],)))
        else:
            self._flows.append(Flow(_R6, "computed", (_R6,)))
        return f"RTI → {self._go(back, memory_cell(top))}, PSR ← x{psr:04X}"
