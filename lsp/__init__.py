"""The Language Server Protocol server, which gives editors what the adapters give the IDE."""
