"""Tells the user about any language's errors, faults and endless loops."""
