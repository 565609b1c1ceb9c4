"""All that only makes the tape machine fast."""
