"""The self-test's verdicts, and how long it shows each pattern."""

PASS = "pass"
FAIL = "fail"
UNKNOWN = "cannot tell"

DWELL_US = 40_000
