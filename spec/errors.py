"""The errors that every layer shares."""


class InputError(ValueError):
    """Bad input or usage. The message gives the cause, and the file and line where known."""

    def __init__(self, cause: str, file: str | None = None, line: int | None = None) -> None:
        super().__init__(cause, file, line)
        self.cause = cause
        self.file = file
        self.line = line

    def __str__(self) -> str:
        place = [self.file, None if self.line is None else f"line {self.line}"]
        where = ", ".join(part for part in place if part)
        return f"{where}: {self.cause}" if where else self.cause


class ProtocolError(Exception):
    """A subject crashed, fell silent or gave a malformed reply: it broke the rule `protocol`."""
