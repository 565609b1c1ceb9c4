"""All that only makes the Labyrinth machine fast."""
