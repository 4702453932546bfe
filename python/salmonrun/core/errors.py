"""Failures that the user can act on. The command line prints them without a traceback."""

from collections.abc import Sequence

from salmonrun.core.findings import Finding


class SalmonrunError(Exception):
    """The work could not be done, for a reason that the message gives."""

    exit_status = 1


class DataError(SalmonrunError):
    """The data has errors. `findings` lists them where there are several."""

    def __init__(self, message: str, findings: Sequence[Finding] = ()) -> None:
        super().__init__(message)
        self.findings = tuple(findings)


class UsageError(SalmonrunError):
    """The call itself is wrong, such as a folder that does not exist."""

    exit_status = 2
