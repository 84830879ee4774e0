"""The Threads pane."""
