"""two_checkers.py COMMAND SECONDS PROBLEM OUTPUT --proof FILE, as proofs.py runs it.

Judges a proof in format 1.2 by `optbase check`, and then by `COMMAND FORMULA FILE` for at most
SECONDS. The exit code is ours; the other verdict is printed.
"""

import shlex
import subprocess
import sys
import time

from optbase.compare.certify import CHECKER


def main(command: str, seconds: str, problem: str, *arguments: str) -> int:
    start = time.monotonic()
    code = subprocess.run([*CHECKER, problem, *arguments]).returncode
    print(f"c stat own_check_seconds {time.monotonic() - start:.6f}", flush=True)
    proof = arguments[-1]
    formula = f"{proof}.opb"
    writing = [*CHECKER, problem, f"--formula={formula}", "--proof-format=1.2"]
    subprocess.run(writing, check=True, capture_output=True)
    try:
        outside = subprocess.run(
            [*shlex.split(command), formula, proof],
            stderr=subprocess.STDOUT,
            timeout=float(seconds),
        )
    except subprocess.TimeoutExpired:
        return code
    print(f"c stat outside_accepts {int(outside.returncode == 0)}")
    return code


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
