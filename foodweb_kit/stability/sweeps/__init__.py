"""Many runs side by side: orbit diagrams, and maps of regimes and basins."""
