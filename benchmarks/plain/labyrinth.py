"""One minotaur of Labyrinth, as anyone would first write it in Python.

It has only the commands that the benchmark needs it for. The author's interpreters lack `G`, `S`
and `U`, and cannot drop a value from deep in the stack.
"""

import sys
from pathlib import Path

HEADINGS = {">": (0, 1), "<": (0, -1), "^": (-1, 0), "v": (1, 0)}


def execute(command: str, stack: list) -> None:
    if command == ".":
        stack.append(stack[-1])
    elif command == ",":
        stack.pop()
    elif command == ";":
        stack.pop(-2)
    elif command == "$":
        stack.append(stack.pop(-2))
    elif command == "#":
        depth = stack.pop()
        stack.append(stack[-depth])
    elif command == "@":
        stack.pop(-stack.pop())
    elif command == "C":
        stack.append(len(stack))
    elif command == "+":
        stack.append(stack.pop() + stack.pop())
    elif command in "Xx":
        stack.append(stack.pop() + (1 if command == "X" else -1))
    elif command == "L":
        stack.append(len(stack.pop()))
    elif command == "G":
        count, index, array = stack.pop(), stack.pop(), stack.pop()
        stack.append(array[index : index + count])
    elif command == "S":
        new, count, index, array = stack.pop(), stack.pop(), stack.pop(), stack.pop()
        stack.append(array[:index] + new + array[index + count :])
    elif command == "U":
        stack.append([ord(character) for character in sys.stdin.readline().removesuffix("\n")])
    elif command == "P":
        print("".join(map(chr, stack.pop())))
    elif command == "N":
        print(stack.pop())
    elif command not in " -|":
        sys.exit(f"{command!r} is not a command")


def run(rows: list[str]) -> None:
    stack: list = []
    row, column, (down, right), literal = 0, -1, HEADINGS[">"], None
    while True:
        row, column = row + down, column + right
        command = rows[row][column]
        if isinstance(literal, list):
            if command == '"':
                stack.append(literal)
                literal = None
            else:
                literal.append(ord(command))
            continue
        if command in "0123456789":
            literal = (literal or 0) * 10 + int(command)
            continue
        if literal is not None:
            stack.append(literal)
            literal = None
        if command == '"':
            literal = []
        elif command in HEADINGS:
            down, right = HEADINGS[command]
        elif command == "?":
            if not stack.pop():
                down, right = right, -down
        elif command == "J":
            row, column = row + down, column + right
        elif command == "Q":
            return
        else:
            execute(command, stack)


if __name__ == "__main__":
    run(Path(sys.argv[1]).read_text("utf-8").split("\n"))
