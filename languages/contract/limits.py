"""The sizes past which a program gets a message instead of all the memory there is."""

INT64_MIN = -(2**63)
INT64_MAX = 2**63 - 1

MAX_SOURCE_BYTES = 16 * 1024 * 1024
MAX_NESTING = 10_000
MAX_VALUES = 16_000_000
MAX_CALL_DEPTH = 1_000_000
MAX_THREADS = 1_000_000
MAX_INSTRUCTIONS = 1_000_000
MAX_KEPT_OUTPUT_BYTES = 64 * 1024 * 1024
# Each suggestion is a search, and a file of another kind would need one for every word.
MAX_DIAGNOSTICS = 100
