"""Textual themes and syntax colours."""

from .builtin import DEFAULT_THEME, THEMES
from .styles import Palette, palette

__all__ = ["DEFAULT_THEME", "THEMES", "Palette", "palette"]
