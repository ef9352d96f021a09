"""The saved formats, and atomic writes."""
