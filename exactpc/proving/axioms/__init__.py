"""The axioms of indices and weightings, and their verdicts for a measure."""
