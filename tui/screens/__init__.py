"""The debugger, the player, the picker and the tour."""
