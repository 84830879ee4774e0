"""Time travel: the timeline, and moving along it to the next stop."""
