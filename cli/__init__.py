"""The `stackdbg` command and its line-mode console."""
