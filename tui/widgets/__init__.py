"""Bars, dialogs, and the parts that panes are made of."""
