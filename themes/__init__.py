"""Textual themes and syntax colours."""

from .app import OursFirst, ThemedApp
from .builtin import DEFAULT_THEME, SHORT_NAMES, THEMES
from .styles import Palette, palette

__all__ = ["DEFAULT_THEME", "SHORT_NAMES", "THEMES", "OursFirst", "Palette", "ThemedApp", "palette"]
