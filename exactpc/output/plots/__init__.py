"""One module for each kind of result, which turns it into figures. They need the extra `plot`."""
