"""The user's files behind the editor: their tabs, their state on disk, and recovery."""
