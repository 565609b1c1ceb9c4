"""What a cell means: magics, settings, kept memory, checks and debugging. Knows no Jupyter."""
