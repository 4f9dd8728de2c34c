"""A second checker for every kind of certificate of distortion.

Usage: python3 checker/verify.py FILE...   (- reads standard input)

It follows the definitions in docs/reference, and uses the standard library only. A file's
status is 0 if it is valid, 1 if it fails to prove its claim, and 2 if it is malformed or too
large. The exit status is the highest of these.
"""

import json
import sys
from typing import Any

from certificates.counts import verify_by_counts
from certificates.curves import verify_curve
from certificates.declared import Declared
from certificates.errors import Rejected, Unreadable, expect
from certificates.families import verify_limit
from certificates.limits import MAX_FILE_BYTES, VERSIONS
from certificates.lower import verify_lower
from certificates.shapes import (
    CERTIFICATE,
    check_shape,
    json_integer,
    json_object,
    present_if,
)
from certificates.upper import verify_upper


def verify(certificate: Any) -> str:
    """The theorem that the certificate proves."""
    expect(isinstance(certificate, dict), "the file holds no object")
    expect(certificate.get("format") in [*VERSIONS], "the format is unknown")
    check_shape(certificate, CERTIFICATE, "the file")
    claim, kind = certificate["claim"], certificate["claim"]["kind"]
    is_lower, is_upper = kind in ("lower", "adaptive"), kind in ("upper", "upper-curve")
    expect(is_lower or is_upper or kind in ("curve", "limit"), "the kind is unknown")
    lists = [certificate.get("witnesses"), certificate.get("spans"), claim.get("menu")]
    expect([] not in lists, "a list of witnesses, spans or alphas is empty")
    present_if(
        certificate,
        witnesses=is_lower,
        spans=kind == "curve",
        family=kind == "limit",
        proof=is_upper,
    )
    present_if(
        claim,
        alpha=kind in ("lower", "limit", "upper")
        and ("app" in claim["info"] or Declared(claim, 5).uses_alpha()),
        menu=kind == "adaptive",
        interval=kind == "upper-curve",
        holds_for=is_upper and "holds_for" in claim,
    )
    present_if(
        certificate.get("proof", {}), kept=is_upper and claim["against"] == "any"
    )
    if kind == "limit":
        return verify_limit(certificate)
    if is_upper and certificate["proof"]["method"] == "counts":
        return verify_by_counts(certificate)
    check = verify_lower if is_lower else verify_upper if is_upper else verify_curve
    return check(certificate)


def check_file(path: str) -> tuple[int, str]:
    try:
        with open(0 if path == "-" else path, "rb", closefd=path != "-") as file:
            data = file.read(MAX_FILE_BYTES + 1)
        expect(len(data) <= MAX_FILE_BYTES, "the file is too large")
        certificate = json.loads(
            data.decode("utf-8-sig"),
            object_pairs_hook=json_object,
            parse_int=json_integer,
        )
        return 0, f"valid. {verify(certificate)}"
    except Rejected as error:
        return 1, f"rejected: {error}"
    except (Unreadable, OSError, ValueError, RecursionError, MemoryError) as error:
        return 2, f"unreadable: {error}"


def one_line(text: str) -> str:
    """No name can start a line of its own, steer the terminal, or fail to print."""
    encoding = sys.stdout.encoding
    shown = "".join(c if c.isprintable() else "?" for c in text)
    return shown.encode(encoding, "replace").decode(encoding)


def main(paths: list[str]) -> int:
    if not paths:
        print(__doc__, file=sys.stderr)
        return 2
    worst = 0
    for path in paths:
        status, verdict = check_file(path)
        print(one_line(f"{path}: {verdict}"))
        worst = max(worst, status)
    return worst


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
