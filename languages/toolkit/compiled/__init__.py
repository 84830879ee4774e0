"""What the hot loops share: running past the places where no condition holds."""
