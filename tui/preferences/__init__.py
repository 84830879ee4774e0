"""The user's settings and keys, and what the IDE remembers."""
