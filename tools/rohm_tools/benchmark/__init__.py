"""Measures the drivers beside their peers. See docs/performance.md."""
