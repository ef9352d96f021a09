"""The indices and weightings of the field, each written once."""
