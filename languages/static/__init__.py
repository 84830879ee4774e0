"""What is known of a program without running it, for `check`, the IDE and editors alike."""
