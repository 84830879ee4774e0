"""The one pane that lists hits, changes and calls."""
