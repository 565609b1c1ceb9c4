class SiteError(Exception):
    """Why the site cannot be built, and what to do about it."""
