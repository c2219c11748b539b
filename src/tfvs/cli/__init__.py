"""The `tfvs` command. Its interface is the command line; nothing here is for import."""

import signal
import warnings
from collections.abc import Sequence

from tfvs.cli import _inspect, _solve, _verify
from tfvs.cli._arguments import parse
from tfvs.cli._streams import tell
from tfvs.errors import TfvsError, TfvsWarning, VerificationError

_COMMANDS = {
    "solve": _solve.run,
    "rank": _solve.run,
    "inspect": _inspect.run,
    "verify": _verify.run,
}


def main(argv: Sequence[str] | None = None) -> int:
    arguments = parse(argv)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("always", TfvsWarning)
            warnings.showwarning = lambda message, *_, **__: tell(f"warning: {message}")
            _COMMANDS[arguments.command](arguments)
    except VerificationError as error:
        tell(f"verification failed: {error}")
        return 1
    except TfvsError as error:
        tell(f"error: {error}")
        return 2
    except MemoryError:
        tell("error: there is not enough memory")
        return 2
    except KeyboardInterrupt:
        tell("interrupted")
        return 128 + signal.SIGINT
    return 0
