"""Raw judgments to values: mirror cells, rounding and gaps. Nothing here knows of layouts."""
