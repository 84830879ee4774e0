"""Mistakes that show when a routine returns: in R7, in saved registers, and in R6."""

import re
from collections.abc import Iterator

from ...contract.diagnostics import Diagnostic
from ...phrases import counted
from ..mistakes import mention
from . import code as op
from .code import Code, Instruction
from .flow import Flow
from .instructions import cell_of
from .routine import Routine
from .state import STACK_POINTER, ZERO, Cell, State
from .witness import is_always_restored

_NAME_OF_A_SAVE = re.compile(r"SAV|BACK|BKP|(?<![A-Z])R[0-7](?![0-9])", re.IGNORECASE)
_NAME_OF_A_SWAP = re.compile(r"SWAP|SWITCH|EXCH|XCH", re.IGNORECASE)
_NAME_OF_A_STACK_OPERATION = re.compile(r"PUSH|POP", re.IGNORECASE)


def check(code: Code, flow: Flow) -> Iterator[Diagnostic | None]:
    for routine in flow.routines:
        if routine is flow.main:
            yield from _outside_subroutines(code, routine)
        else:
            yield from _Subroutine(code, routine).mistakes()
        yield


def _outside_subroutines(code: Code, main: Routine) -> Iterator[Diagnostic]:
    entered = [at for at in sorted(code.called) if at in main.edges.get(at - 1, ())]
    for address, state in main.returns.items():
        if not code.is_return(address) or not (
            state.keeps(7) or state.registers[7].link is not None
        ):
            continue
        fix = "RET only ends a subroutine that JSR called; the main program ends with HALT"
        if entries := [at for at in entered if address in main.reached_from(at)]:
            before = mention(code.layout, entries[0] - 1)
            fix = f"it runs on into {code.layout.name(entries[0])}; put a HALT after {before}"
        yield code.warning(
            address, "the main program reaches this RET, with no call to return from", fix
        )


class _Subroutine:
    def __init__(self, code: Code, routine: Routine) -> None:
        self._code, self._routine = code, routine
        self._name = code.routine_name(routine.entry)
        self._saves: dict[int, Cell] = {}
        """Where each register is first stored as it was on entry."""
        for address, state in sorted(routine.states.items()):
            one = code.instructions[address]
            is_save = one.opcode in (op.ST, op.STR) and state.keeps(one.register)
            if is_save and (cell := cell_of(one, state, code)):
                self._saves.setdefault(one.register, cell)

    def mistakes(self) -> Iterator[Diagnostic | None]:
        returns = self._routine.returns
        if uneven := self._uneven_stack(returns):
            yield uneven
            return
        for address, state in returns.items():
            if self._code.is_return(address):
                yield self._lost_link(address, state)
            for register, load in self._restores_before(address).items():
                yield self._wrong_restore(load, register, state)
            yield self._missing_restore(address, state, returns)

    def _lost_link(self, address: int, state: State) -> Diagnostic | None:
        code, call = self._code, state.registers[7].link
        if call is None or is_always_restored(code, self._routine, call, address):
            return None
        message = f"{self._name} cannot return: {mention(code.layout, call)} overwrites R7"
        fix = "save R7 before that, and restore it before RET"
        if cell := self._saves.get(7):
            fix = "R7 is saved, but not restored on the way to this RET"
            if state.load(cell).link is not None and cell.base == ZERO:
                name = code.layout.name(cell.offset)
                fix = f"{name} is overwritten too; give each call a place of its own, as on a stack"
        elif code.instructions[call].opcode == op.TRAP:
            fix += "; in the second edition, a trap is a call too"
        return code.warning(address, message, fix)

    def _ending(self, end: int) -> Iterator[tuple[int, Instruction]]:
        """The instructions that lead straight to a return, the last one first."""
        for address in range(end - 1, -1, -1):
            if self._routine.edges.get(address) != {address + 1}:
                return
            yield address, self._code.instructions[address]

    def _restores_before(self, end: int) -> dict[int, int]:
        """The loads with which it ends, by register."""
        loads: dict[int, int] = {}
        for address, one in self._ending(end):
            if one.opcode in (op.LD, op.LDR):
                loads.setdefault(one.register, address)
            elif not (one.opcode == op.ADD and one.register == 6):
                break
        return loads

    def _wrong_restore(self, load: int, register: int, state: State) -> Diagnostic | None:
        code, value = self._code, state.registers[register]
        other, cell = value.register, value.loaded_from
        is_saved = register in self._saves
        if other not in (None, register) and is_saved:
            if _NAME_OF_A_SWAP.search(self._name) or self._chooses_a_result(register):
                return None
            fix = "restore each register from its own cell"
            if self._saves[register].base != ZERO:
                fix = "pop the registers in the opposite order to their pushes, and pop them all"
            return code.warning(load, f"R{register} is restored from where R{other} was saved", fix)
        if not cell:
            return None
        if cell.base != ZERO:
            if register == 7 and is_saved and cell.base == STACK_POINTER:
                message = "R7 is restored from a word of the stack where it was not saved"
                return code.warning(load, message, "count the pushes and pops since it was saved")
            return None
        name = code.layout.name(cell.offset)
        is_blank = (
            not code.layout.memory[cell.offset & 0xFFFF] and cell.offset not in code.pointed_at
        )
        # If another return has it right, this one leaves for an outer caller on purpose.
        is_kept_elsewhere = cell.offset in code.stored and (
            not is_saved or any(one.keeps(register) for one in self._routine.returns.values())
        )
        if is_blank and not is_kept_elsewhere and (register == 7 or _NAME_OF_A_SAVE.search(name)):
            message = (
                f"R{register} is restored from {name}, but {self._name} has not saved it there"
            )
            return code.warning(load, message, f"begin {self._name} with `ST R{register}, {name}`")
        return None

    def _chooses_a_result(self, register: int) -> bool:
        """Whether R0 comes back as it was on another path, as when it is the larger of two."""
        return register == 0 and any(one.keeps(0) for one in self._routine.returns.values())

    def _missing_restore(
        self, address: int, state: State, returns: dict[int, State]
    ) -> Diagnostic | None:
        """Of a register that is restored before another return. One that is set just before this
        one is a result, and R0 may always be."""
        ending = (one for _, one in self._ending(address) if one.opcode in op.SETS_A_REGISTER)
        for register in sorted(self._saves.keys() - {0, 7, *(one.register for one in ending)}):
            others = (at for at, one in returns.items() if one.keeps(register))
            other = next((at for at in others if register in self._restores_before(at)), None)
            if other is not None and not state.keeps(register):
                there = mention(self._code.layout, other)
                message = f"R{register} is restored before {there}, but not before this one"
                return self._code.warning(address, message, "branch to that ending instead")
        return None

    def _uneven_stack(self, returns: dict[int, State]) -> Diagnostic | None:
        """Only in a routine that keeps its own things on the stack: others may be there to push or
        pop. With three heights, a later branch may be what evens out an earlier one."""
        pointers = {at: state.registers[6] for at, state in returns.items()}
        heights = sorted({offset for one in pointers.values() for offset in one.offsets})
        if len(heights) != 2 or any(one.base != STACK_POINTER for one in pointers.values()):
            return None
        if not any(map(self._pops_a_save, self._routine.states)):
            return None
        if _NAME_OF_A_STACK_OPERATION.search(self._name):
            return None
        address = next(
            at for at, one in pointers.items() if one.offsets != (max(heights, key=_is_usual),)
        )
        apart = counted(heights[1] - heights[0], "word")
        message = f"the paths through {self._name} leave R6 at different heights, {apart} apart"
        return self._code.warning(address, message, "on every path, pop as much as was pushed")

    def _pops_a_save(self, address: int) -> bool:
        """Not if it takes a word that the caller left there."""
        one, state = self._code.instructions[address], self._routine.states[address]
        save = self._saves.get(one.register)
        if not (one.opcode == op.LDR and one.base in (5, 6) and save):
            return False
        cell = cell_of(one, state, self._code)
        return save.base == STACK_POINTER and not (cell and state.load(cell).loaded_from)


def _is_usual(height: int) -> tuple[bool, bool]:
    """All has been popped, or all but a result."""
    return height == 0, height == -1
