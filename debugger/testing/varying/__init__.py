"""The cases of a test that varies: which are tried, and making a failing one simpler."""
