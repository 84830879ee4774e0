"""The Textual IDE."""
