"""Reading files. Only `read` is public, as `tfvs.read`; the command line uses the rest."""

from tfvs._input.options import FORMATS
from tfvs.io._read import read, read_json, read_weights

__all__ = ["FORMATS", "read", "read_json", "read_weights"]
