"""Equilibria: finding them, and what their linearisation says."""
