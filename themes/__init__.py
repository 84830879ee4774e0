"""Textual themes and syntax colours."""
