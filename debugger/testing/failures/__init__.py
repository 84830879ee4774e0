"""What can be wrong with a run, in words, and the step that shows it best."""
