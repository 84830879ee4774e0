"""What keys and typed commands do on the debug screen, a file for each area."""
