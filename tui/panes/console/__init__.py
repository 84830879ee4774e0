"""The program's terminal."""
