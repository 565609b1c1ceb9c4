"""The command's own exit statuses."""

ERROR, USAGE, UNFINISHED = 1, 2, 3
INTERRUPTED, CLOSED_PIPE = 130, 141  # what a shell reports for those signals
