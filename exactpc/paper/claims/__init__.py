"""The claims of the paper, each derived anew from the package's own algorithms."""
