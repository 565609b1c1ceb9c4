"""sampersand's Labyrinth, which is not Martin Ender's language of that name.

The language is `stepper.py`, which takes the turns, and the operations that the command tables
name. Whatever is called `inline` only makes hot loops faster, and a reader may skip it.
"""
