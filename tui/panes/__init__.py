"""A file or a folder for each pane. tabs.py lists them, and layout.py places them."""
