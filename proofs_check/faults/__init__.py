"""Subjects with one realistic bug each, against which the checks and the fuzzer are measured."""

from coverspec.proofs_check.faults import claims, levels, prices, programs, schedules
from coverspec.proofs_check.faults.catalogue import FAULTS, Fault

__all__ = ["FAULTS", "Fault", "claims", "levels", "prices", "programs", "schedules"]
