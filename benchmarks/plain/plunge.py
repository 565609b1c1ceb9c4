"""Plunge as anyone would first write it in Python. The author's interpreter drops its input."""

import sys
from pathlib import Path


def run(rows: list[str], data: bytes) -> bytearray:
    output = bytearray()
    accumulator = depth = column = read = 0
    while True:
        row = rows[depth]
        command, onward = row[column], 1
        if command == ")":
            accumulator = (accumulator + 1) % 256
        elif command == "(":
            accumulator = (accumulator - 1) % 256
        elif command == ";":
            accumulator = 0
        elif command == ":":
            output.append(accumulator)
        elif command == "?":
            accumulator = data[read] if read < len(data) else 255
            read += 1
        elif command == "#":
            onward = 2 if accumulator % 2 else 1
        elif command == "~":
            onward = 1 if accumulator > depth else 2
        elif command in "<>":
            column = 0 if command == "<" else len(row) - 1
            continue
        elif command in "v^":
            depth = (depth + (1 if command == "v" else -1)) % len(rows)
            column = column if column < len(rows[depth]) else 0
            continue
        elif command == "x":
            return output
        elif command != ".":
            sys.exit(f"{command!r} is not a command")
        column = (column + onward) % len(row)


if __name__ == "__main__":
    program = Path(sys.argv[1]).read_text("utf-8")
    sys.stdout.buffer.write(run(program.split(), sys.stdin.buffer.read()))
