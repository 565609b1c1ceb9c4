"""Writers of short programs that print a given text, for `%generate`."""
