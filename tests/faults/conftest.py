import pytest

pytest.register_assert_rewrite("faults.observing", "faults.sweeping")
