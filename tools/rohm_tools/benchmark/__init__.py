"""Measures the drivers beside their peers. See docs/drivers/performance.md."""
