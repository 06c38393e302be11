"""CrossHair on the integer functions that the algorithms call."""

import subprocess
import sys
from pathlib import Path

from coverspec.impl import arithmetic
from coverspec.proofs_check.audit.obligations import NotShownError, confirmed, require

# Each condition takes a fraction of a second. These only have to outlast a loaded machine.
_CONDITION_SECONDS, _TOTAL_SECONDS = 120, 600


def confirm_contracts(source: Path) -> str:
    """CrossHair also exits with 0 when it confirms nothing, so its confirmations are counted."""
    # -P keeps a user's own files in the current folder from shadowing CrossHair's imports.
    command = [sys.executable, "-P", "-m", "crosshair", "check", "--report_all"]
    command += ["--analysis_kind=PEP316", f"--per_condition_timeout={_CONDITION_SECONDS}"]
    try:
        lines = source.read_text(encoding="utf-8").splitlines()
        done = subprocess.run(
            [*command, str(source)],
            capture_output=True,
            text=True,
            errors="replace",
            timeout=_TOTAL_SECONDS,
        )
    except (OSError, subprocess.TimeoutExpired) as error:
        raise NotShownError(f"CrossHair could not be run: {error}") from None
    stated = sum(line.strip().startswith("post:") for line in lines)
    count = done.stdout.count("Confirmed over all paths")
    summary = f"{count} of {stated} postconditions confirmed over all paths."
    require(stated and count == stated and not done.returncode, summary)
    return summary


@confirmed("The functions for lengths, batches and level thresholds round as the lemmas suppose.")
def integer_contracts() -> str:
    return confirm_contracts(Path(arithmetic.__file__))
