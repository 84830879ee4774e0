"""The numbers that the parts of the LC-3 machine share."""

MEMORY_SIZE = 0x10000
SYSTEM_CODE = 0x0200
USER_SPACE = 0x3000
DEVICES = 0xFE00
KBSR, KBDR, DSR, DDR, PSR_ADDRESS, MCR = 0xFE00, 0xFE02, 0xFE04, 0xFE06, 0xFFFC, 0xFFFE
DEVICE_NAMES = {KBSR: "KBSR", KBDR: "KBDR", DSR: "DSR", DDR: "DDR", PSR_ADDRESS: "PSR", MCR: "MCR"}

GETC, OUT, PUTS, IN, PUTSP, HALT = range(0x20, 0x26)
PRIVILEGE_VECTOR, ILLEGAL_VECTOR, ACCESS_VECTOR, KEYBOARD_VECTOR = 0x100, 0x101, 0x102, 0x180
ENTRY_NAMES = {
    PRIVILEGE_VECTOR: "privilege exception",
    ILLEGAL_VECTOR: "illegal opcode exception",
    ACCESS_VECTOR: "access violation",
    KEYBOARD_VECTOR: "keyboard interrupt",
}
INTERRUPT_ENTRY = 0x10000
"""The code address of the step that enters an interrupt routine."""
TYPED, TYPED_RETURN = 0xFEEC, 0xFEED
"""The PC in typed code, and where its calls return to. No memory or device is there."""

RET = 0xC1C0
RTI = 0x8000
MOST_EMPTY_POLLS = 10_000

# What is known of a word of memory, as bits.
ABSENT = 1  # It cannot run: it was never loaded or stored to, or is a vector or a device.
DATA = 2  # It was assembled as data, and not stored to since.
PROTECTED = 4  # It is outside user space.
UNSET = 8  # Its value is not one that the program chose.
CODE = 16  # It was assembled as an instruction.
BUNDLED = 32  # It is part of the OS.
RESERVED = 64  # It is from a `.BLKW` with no value, and not stored to since.

# Bit numbers in sets of registers, after R0 to R7.
NZP_BIT, PSR_BIT, PC_BIT = 8, 9, 10
REGISTER_NAMES = (*(f"R{number}" for number in range(8)), "NZP", "PSR", "PC")

# Slots of `Core.registers`, after R0 to R7.
SAVED_USP, SAVED_SSP, R6_AT_HALT, R7_AT_HALT = 8, 9, 10, 11
ZERO = 12  # Always 0.
ORIGINS = 13  # For R0 to R7 and NZP: the cell that its unset value came from, or -1.

# The fields of a frame in `Core.frames`.
SITE, ENTRY, VECTOR, AWAITS, LAST_LINK, STACK_TOP = range(6)
FRAME_SIZE = 6
AWAITS_RTI = 0x10000  # In place of a return address.

# How a run ends. From WAITING on, the next step was refused.
READY, POLLING, WAITING, NO_ROUTINE, NOT_CODE, STARVED = range(6)

# Mistakes, as bits.
USED_UNSET, LOST_LINK, RAN_DATA, STORED_OVER_CODE, VIOLATED_ACCESS, TRAP_RET = 1, 2, 4, 8, 16, 32
NOT_A_STRING, NOT_A_CHARACTER = 64, 128


def is_call(word: int) -> bool:
    """Whether it is a JSR, JSRR or TRAP."""
    return word >> 12 in (4, 15)


def jumps_by_register(word: int) -> bool:
    """Whether it is a JSRR, JMP or RET."""
    return word >> 11 in (0b01000, 0b11000)


def condition_letters(nzp: int) -> str:
    return "".join(letter for letter, bit in zip("NZP", (4, 2, 1), strict=True) if nzp & bit) or "-"


def signed(word: int, bits: int = 16) -> int:
    """The low `bits` of `word`, in two's complement."""
    sign = 1 << bits - 1
    return (word & 2 * sign - 1 ^ sign) - sign
