"""Failures made small, saved, told and run again."""

from coverspec.proofs_check.witness.record import Witness
from coverspec.proofs_check.witness.shrinking import shrink

__all__ = ["Witness", "shrink"]
