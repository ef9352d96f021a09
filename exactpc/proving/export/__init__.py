"""Verdicts as files that Coq checks."""
