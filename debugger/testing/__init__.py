"""Suites of tests for users' programs. A failure is a run, which the debugger can open."""
