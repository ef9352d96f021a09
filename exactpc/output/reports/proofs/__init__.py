"""Reports of verdicts and of answers by cases."""
