"""What beginners do in Befunge."""

HOW_TO_PRINT = "'.' prints the top value as a number, and ',' as a character."

RULES = ()
