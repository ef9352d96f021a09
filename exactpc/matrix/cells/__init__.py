"""A user's cells, checked and read into a table of the right arithmetic."""
