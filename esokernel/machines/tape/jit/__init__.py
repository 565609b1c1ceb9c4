"""The tape machine's JIT compiler, which changes only its speed. Start at `fast.py`."""
