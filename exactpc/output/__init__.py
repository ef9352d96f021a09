"""Results as text, LaTeX, JSON, pictures and saved files."""
