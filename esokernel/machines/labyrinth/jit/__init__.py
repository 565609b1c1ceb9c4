"""All that only makes Labyrinth fast. `driver.py` is the way in."""
