"""A suite's file: what it holds, reading it, and adding to it."""
