"""Host tools for rohm-display: chip models, simulated boards and the `rohm` command."""
