"""Breakpoints and watches, and the places that they are set at."""
