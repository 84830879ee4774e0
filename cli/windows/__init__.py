"""What Windows does in its own way. Each module can be imported on any system."""
