"""The failures a user is told about. Their text names the cause and, if it can, the cure."""


class InputError(Exception):
    """Bad input or usage: exit status 2."""


class NewerFormatError(InputError):
    """Stored data from a later release, which must be left as it is."""


class DeviceError(Exception):
    """A handheld, port or printer failed: exit status 1."""


class NeedsOperator(InputError):
    """The spectrum does not settle one of a method's `OPTIONS`, so the operator must."""

    def __init__(self, option: str, reason: str) -> None:
        super().__init__(reason)
        self.option = option
