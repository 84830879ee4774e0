"""Searches thread schedules for different outcomes. docs/explore.md describes the method."""
