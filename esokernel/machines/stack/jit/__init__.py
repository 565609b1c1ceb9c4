"""The stack machine's JIT compiler, which changes only its speed. Start at `driver.py`."""
