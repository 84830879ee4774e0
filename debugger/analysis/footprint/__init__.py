"""What some steps of one thread take and leave: those of a call, a token or a line."""
