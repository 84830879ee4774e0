"""How the hot loop lays out the heap and its watches, and reports on input."""

FIRST_ADDRESS = 65536
GAP = 16
# A block's record. For a freed block, OFFSET is minus its number in the order of freeing.
START, SIZE, OFFSET, ALLOCATED_AT, FREED_AT, RECORD = 0, 1, 2, 3, 4, 5
# What a watch is on. A thread's number in this place means a message to that thread.
HEAP_WRITE, HEAP_READ = -1, -2
WATCH_WRITE, WATCH_READ = 1, 2
# What `,` finds. `UNFINISHED` depends on input still to come.
FOUND, UNFINISHED, NO_DIGITS, TOO_BIG = range(4)
