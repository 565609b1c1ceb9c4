"""Run nbgrader from this folder. docs/teaching.md walks through it."""

from nbgrader.preprocessors import ClearSolutions

c = get_config()  # noqa: F821

c.CourseDirectory.course_id = "esolangs"

# nbgrader generates nothing for a language that has no stub. This one is a comment, so an
# untouched answer is an empty program.
c.ClearSolutions.code_stub = {
    **ClearSolutions().code_stub,
    "esokernel": "%# Replace this line with your program.",
}

# The feedback page would otherwise show the hidden tests, with their model answers.
c.GenerateFeedback.preprocessors = [
    "nbgrader.preprocessors.GetGrades",
    "nbgrader.preprocessors.ClearHiddenTests",
    "nbconvert.preprocessors.CSSHTMLHeaderPreprocessor",
]
