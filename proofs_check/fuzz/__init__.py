"""Stateful fuzzing: regimes take turns, and Hypothesis chooses the moves within each."""

from coverspec.proofs_check.fuzz.driver import fuzz
from coverspec.proofs_check.fuzz.plan import Failure, Findings, Plan

__all__ = ["Failure", "Findings", "Plan", "fuzz"]
