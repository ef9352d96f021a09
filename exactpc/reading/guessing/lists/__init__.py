"""Find judgments that are listed pair by pair."""
