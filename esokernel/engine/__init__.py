"""Source text, limits, replay and loop proof. Knows no language and no Jupyter."""
