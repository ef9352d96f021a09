"""What would change the winner of a decision."""
