"""All that only makes the stack machine fast. `driver.py` is the way in."""
