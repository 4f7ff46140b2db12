"""How the checker says no."""


class StepError(Exception):
    """The rule being read is malformed, unsupported or does not hold. Its line is added later."""


class ProofError(ValueError):
    """A proof that is refused. The message is `file:line: cause`."""

    def __init__(self, source: str, line: int, cause: str) -> None:
        super().__init__(f"{source}:{line}: {cause}")
        self.line = line
