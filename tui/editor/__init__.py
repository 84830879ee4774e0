"""The source editor, with the debugger's marks on it."""
