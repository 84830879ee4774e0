"""Instructions taken apart, so that the hot loop need not do that each time they run.

A field of the instruction at an address is at that address plus the field's offset, in
`Decoder.table`. A set of registers has a bit each for R0 to R7, NZP (0x100) and the PSR (0x200).
"""

_COLUMN = 0x10040  # Not a power of two, or the columns would crowd each other out of the cache.
KIND = 0  # One of those below, or 0 if it is not decoded yet.
TARGET = _COLUMN  # The register that is written or stored, or a branch's conditions.
SOURCE = 2 * _COLUMN  # The first register that is read. `ZERO` stands in where there is none.
OPERAND = 3 * _COLUMN  # A register, a number to add to the source, or a trap's vector.
WRITES = 4 * _COLUMN  # The set of registers that it writes.
READS = 5 * _COLUMN
USES = 6 * _COLUMN  # Both of those sets, and the two bits below.
TABLE_SIZE = 7 * _COLUMN

MOVES_STACK = 0x4000  # It adds to R6, which is special only while there is no stack yet.
UNUSUAL = 0x8000  # It always takes the careful path.

ADD, ADD_NUMBER, AND, AND_NUMBER, NOT, SET, BRANCH, CALL, JUMP = range(1, 10)
LOAD, LOAD_INDIRECT, STORE, STORE_INDIRECT, RETURN_FROM_SYSTEM, VECTORED = range(10, 16)
