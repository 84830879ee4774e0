"""The listener: `stackdbg repl --lang NAME`, where each line is code."""
