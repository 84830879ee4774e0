"""The expressions of `print`, `set` and conditions."""
