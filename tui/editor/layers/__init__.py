"""What is drawn over the text, one concern to a layer."""
