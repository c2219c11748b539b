"""Remove the lightest set of items so that the rest form one consistent ranking."""

from tfvs import generate, pivot
from tfvs.batch import solve_many
from tfvs.certificate import Certificate, Piece
from tfvs.errors import InputError, MissingExtraError, TfvsError, TfvsWarning, VerificationError
from tfvs.io import read
from tfvs.solution import Solution, Status
from tfvs.solve import solve
from tfvs.tournament import Tournament
from tfvs.verify import verify

__all__ = [
    "Certificate",
    "InputError",
    "MissingExtraError",
    "Piece",
    "Solution",
    "Status",
    "TfvsError",
    "TfvsWarning",
    "Tournament",
    "VerificationError",
    "generate",
    "pivot",
    "read",
    "solve",
    "solve_many",
    "verify",
]
