"""A document of blocks as text, Markdown or LaTeX, and numbers as JSON. Nothing here knows of matrices."""
