"""The default engine: bytecode in LC-3 memory, run by a runtime in LC-3 assembly."""
