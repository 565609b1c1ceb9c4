"""What beginners do in ><>."""

HOW_TO_PRINT = "'n' prints the top value as a number, and 'o' as a character."

RULES = ()
