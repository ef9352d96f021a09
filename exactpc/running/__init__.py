"""Long jobs as users start them: the mathematics, with a progress line and an output folder."""
