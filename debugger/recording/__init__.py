"""Sessions saved as `.sdbg` files, and played back. docs/recordings.md describes the format."""
