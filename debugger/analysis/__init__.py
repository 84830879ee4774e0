"""Answers that are found by running the program again."""
