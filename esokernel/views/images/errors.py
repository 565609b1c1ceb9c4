"""Why an image could not be made. Each is also the exception that a Python caller would expect."""


class CannotSave(Exception):
    """One line that names the cause."""


class UnknownFormat(CannotSave, ValueError):
    pass


class MissingExtra(CannotSave, ImportError):
    pass


class UnwritableFile(CannotSave, OSError):
    pass
