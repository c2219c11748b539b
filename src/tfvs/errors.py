"""The exceptions and the warning that tfvs raises."""


class TfvsError(Exception):
    """Base of every error that tfvs raises on purpose."""


class InputError(TfvsError, ValueError):
    """Bad input. The message names the cause and the place."""


class VerificationError(TfvsError):
    """A solution or its certificate does not hold for the given input."""


class MissingExtraError(TfvsError, ImportError):
    """An optional dependency is absent. The message names the command that installs it."""


class TfvsWarning(UserWarning):
    """Something was skipped, or a slower path was taken."""
