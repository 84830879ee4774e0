"""What an adapter implements, and what it is given."""
