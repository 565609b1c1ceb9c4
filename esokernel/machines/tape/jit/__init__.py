"""All that only makes the tape machine fast. Start with fast.py."""
