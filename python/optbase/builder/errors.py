"""The one error that a build reports."""


class BuildError(Exception):
    """A failure whose message names the cause and, where there is one, the cure."""
