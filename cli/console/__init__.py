"""The line-mode debugger."""
