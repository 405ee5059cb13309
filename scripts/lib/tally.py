"""Prints the closing line of a test job, "N passed, N failed", and fails if anything did.

Usage: tally.py REPORTS STAGE...

Each stage leaves STAGE.verdict in REPORTS, and STAGE.xml (JUnit) if it ran test cases. Only test
cases count as passed. A failed or unfinished stage with no failed case counts as one failure.
"""

import sys
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree


def outcome(case: ElementTree.Element) -> str:
    tags = {child.tag for child in case}
    if tags & {"failure", "error"}:
        return "failed"
    return "skipped" if "skipped" in tags else "passed"


def count_stage(reports: Path, stage: str) -> Counter[str]:
    counts: Counter[str] = Counter()
    junit = reports / f"{stage}.xml"
    try:
        if junit.exists():
            counts.update(outcome(case) for case in ElementTree.parse(junit).iter("testcase"))
        ended_well = (reports / f"{stage}.verdict").read_text().strip() == "ok"
    except (OSError, ElementTree.ParseError):
        ended_well = False
    if not ended_well:
        counts["failed"] = max(counts["failed"], 1)
    return counts


def main() -> int:
    stages = {stage: count_stage(Path(sys.argv[1]), stage) for stage in sys.argv[2:]}
    failed = [stage for stage, counts in stages.items() if counts["failed"]]
    total: Counter[str] = sum(stages.values(), Counter())
    if failed:
        print("Failed or not run:", ", ".join(failed))
    skipped = f", {total['skipped']} skipped" if total["skipped"] else ""
    print(f"{total['passed']} passed, {total['failed']} failed{skipped}")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
