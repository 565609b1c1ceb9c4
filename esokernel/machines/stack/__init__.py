"""The machine for languages whose cursors each carry a stack.

What a program means is in `stepper.py`, which takes the turns, and in the operations that a
command table names. `jit/` only makes hot loops faster, and a reader may skip it.
"""
