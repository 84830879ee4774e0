"""What each line of the present call last produced, to be shown beside the source."""
