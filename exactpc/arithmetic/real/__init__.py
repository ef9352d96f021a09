"""The exact value: its operations, its sign, its balls and its spelling."""
