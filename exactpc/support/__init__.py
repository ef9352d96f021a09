"""What any folder may use: optional imports, paths, progress, versions, and the hook for showing a result."""
