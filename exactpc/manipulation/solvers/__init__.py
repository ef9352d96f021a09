"""The optimisation behind promotion and completion, and the check of its answers."""
