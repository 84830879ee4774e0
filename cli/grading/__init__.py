"""What `stackdbg test` and `stackdbg grade` share, and the reports that they write."""
