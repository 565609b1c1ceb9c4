"""sampersand's Labyrinth, which is not Martin Ender's language of that name."""
