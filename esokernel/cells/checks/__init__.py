"""Tests whose results depend on the program alone.

A check is one `%check` line, and has one case for each combination of its `--for` values.

    options, variables    read a line into a `Check`, which makes its `Case`s
    grading               runs a cell's checks, and gives an `Outcome` for each
    trial                 runs one case, beside its model if it has one
    judging, forbidden    compare one run with what its case expects
    printed, rates        compare two programs' outputs, endless or random ones too
    long_loops            makes a long loop end alike, however fast the computer is
    models                keeps hidden models out of a student's reach
    points, reporting     turn the outcomes into a score, the table's rows and the error
    action                does all that for a cell, in place of its run
"""
