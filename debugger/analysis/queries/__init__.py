"""Questions about a whole run, each answered by a list of its moments."""
