"""Evaluates expressions over 64-bit integers, on any machine. terms.pxd gives it C types.

debugger/expressions/evaluation.py says what an expression means. This gives the same integer, or
else sets a bit of `Probe.trouble`. Evaluating changes no machine, so it goes on after trouble.
"""

from ...contract import limits
from . import codes


class Probe:
    """What an expression can read of a machine. A reading that is no integer sets `trouble`.

    A `key` is the machine's own number for a register or a variable.
    """

    def __init__(self) -> None:
        self.steps: int = 0
        self.thread_count = 1
        self.trouble = 0
        self.has_opaque_values = False
        self.has_words = False
        """Whether its readings are unsigned words of 16 bits, that may be meant as signed."""
        self.has_call_level = False

    def call_level(self) -> int:
        """How many calls its one thread is inside. Only if it `has_call_level`."""
        return self.fail(codes.UNKNOWN)

    def stack_depth(self, thread: int) -> int:
        raise NotImplementedError

    def stack_item(self, thread: int, index: int) -> int:
        """The value `index` below the top. `index` is not negative, but may be too large."""
        raise NotImplementedError

    def named_value(self, key: int) -> int:
        return self.fail(codes.MISSING)

    def memory_word(self, address: int) -> int:
        return self.fail(codes.MISSING)

    def name_was_read(self, key: int) -> bool:
        """By the last step. Only the cells that are armed as `Stops.reads` are asked about."""
        return False

    def address_was_read(self, address: int) -> bool:
        return False

    def fail(self, trouble: int) -> int:
        self.trouble |= trouble
        return 0


class Term:
    """A node of an expression's tree. This plain one is the constant `number`."""

    def __init__(self, *operands: "Term", number: int = 0) -> None:
        self.number = number
        self.operands = operands
        if operands:
            self.left = operands[0]
            self.right = operands[len(operands) - 1]

    def value(self, probe: Probe, thread: int) -> int:
        return self.number


class Trouble(Term):
    def value(self, probe: Probe, thread: int) -> int:
        return probe.fail(self.number)


# What is read from the machine.


class Step(Term):
    def value(self, probe: Probe, thread: int) -> int:
        return probe.steps


class Thread(Term):
    def value(self, probe: Probe, thread: int) -> int:
        return thread


class Depth(Term):
    def value(self, probe: Probe, thread: int) -> int:
        return probe.stack_depth(thread)


class CallLevel(Term):
    def value(self, probe: Probe, thread: int) -> int:
        return probe.call_level()


class CallsEntered(Term):
    """How often the call level has risen since it was `level`. Ask it after every step."""

    def __init__(self, level: int) -> None:
        super().__init__()
        self._level = level

    def value(self, probe: Probe, thread: int) -> int:
        level = probe.call_level()
        self.number += level > self._level
        self._level = level
        return self.number


class Named(Term):
    def value(self, probe: Probe, thread: int) -> int:
        return probe.named_value(self.number)


class StackAt(Term):
    def value(self, probe: Probe, thread: int) -> int:
        return probe.stack_item(thread, self.number)


class StackItem(Term):
    def value(self, probe: Probe, thread: int) -> int:
        index = self.left.value(probe, thread)
        return probe.stack_item(thread, index) if index >= 0 else probe.fail(codes.MISSING)


class MemoryWord(Term):
    def value(self, probe: Probe, thread: int) -> int:
        return probe.memory_word(self.left.value(probe, thread))


class NameWasRead(Term):
    def value(self, probe: Probe, thread: int) -> int:
        return probe.name_was_read(self.number)


class AddressWasRead(Term):
    def value(self, probe: Probe, thread: int) -> int:
        return probe.address_was_read(self.number)


class ByThread(Term):
    """It has an operand for each thread."""

    def value(self, probe: Probe, thread: int) -> int:
        chosen = self.operands[thread]
        return chosen.value(probe, thread)


class OnceForked(Term):
    """Its operand, which has no value until the thread exists."""

    def value(self, probe: Probe, thread: int) -> int:
        if thread >= probe.thread_count:
            return probe.fail(codes.MISSING)
        return self.left.value(probe, thread)


# What is worked out.


class Integer(Term):
    """Its operand, where only an integer will do."""

    def value(self, probe: Probe, thread: int) -> int:
        number = self.left.value(probe, thread)
        if probe.trouble & codes.OPAQUE:
            probe.trouble = probe.trouble & ~codes.OPAQUE | codes.MISSING
        return number


class Signed(Term):
    def value(self, probe: Probe, thread: int) -> int:
        return (self.left.value(probe, thread) ^ 0x8000) - 0x8000


class Not(Term):
    def value(self, probe: Probe, thread: int) -> int:
        return self.left.value(probe, thread) == 0


class And(Term):
    def value(self, probe: Probe, thread: int) -> int:
        return self.left.value(probe, thread) != 0 and self.right.value(probe, thread) != 0


class Or(Term):
    def value(self, probe: Probe, thread: int) -> int:
        return self.left.value(probe, thread) != 0 or self.right.value(probe, thread) != 0


class EqualsNumber(Term):
    """The commonest condition. A value of another type equals no integer."""

    def value(self, probe: Probe, thread: int) -> int:
        is_equal = self.left.value(probe, thread) == self.number
        if probe.trouble & codes.OPAQUE:
            probe.trouble &= ~codes.OPAQUE
            return False
        return is_equal


class Equals(Term):
    def value(self, probe: Probe, thread: int) -> int:
        left = self.left.value(probe, thread)
        opaque = probe.trouble & codes.OPAQUE
        probe.trouble -= opaque
        right = self.right.value(probe, thread)
        if not opaque | probe.trouble & codes.OPAQUE:
            return left == right
        if opaque & probe.trouble:  # Two such values compare as text.
            probe.fail(codes.UNKNOWN)
        probe.trouble &= ~codes.OPAQUE
        return False


class Arithmetic(Term):
    """`number` is its operator. A result that 64 bits cannot hold is left to Python."""

    def value(self, probe: Probe, thread: int) -> int:
        left = self.left.value(probe, thread)
        right = self.right.value(probe, thread)
        operator = self.number
        if operator == codes.ADD:
            if left > limits.INT64_MAX - right if right > 0 else left < limits.INT64_MIN - right:
                return probe.fail(codes.UNKNOWN)
            return left + right
        if operator == codes.LESS:
            return left < right
        if operator == codes.AT_MOST:
            return left <= right
        if operator == codes.SUBTRACT:
            if left < limits.INT64_MIN + right if right > 0 else left > limits.INT64_MAX + right:
                return probe.fail(codes.UNKNOWN)
            return left - right
        if operator == codes.BIT_AND:
            return left & right
        if operator == codes.BIT_OR:
            return left | right
        return _product_or_part(probe, operator, left, right)


def _product_or_part(probe: Probe, operator: int, left: int, right: int) -> int:
    """It works on sizes, where C and Python divide alike."""
    if left == limits.INT64_MIN or right == limits.INT64_MIN:
        return probe.fail(codes.UNKNOWN)
    left_size = abs(left)
    right_size = abs(right)
    if operator == codes.MULTIPLY:
        small = (left_size | right_size) >> 31 == 0
        fits = small or right == 0 or left_size <= limits.INT64_MAX // right_size
        return left * right if fits else probe.fail(codes.UNKNOWN)
    if right == 0:
        return probe.fail(codes.MISSING)
    if operator == codes.REMAINDER:
        return left_size % right_size if left >= 0 else -(left_size % right_size)
    return left_size // right_size if (left < 0) == (right < 0) else -(left_size // right_size)
