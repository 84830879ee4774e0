"""The first screen: the tour, recent programs, a new file, and the examples."""

from .screen import Picker

__all__ = ["Picker"]
