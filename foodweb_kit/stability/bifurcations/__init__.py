"""Bifurcation diagrams: branches of equilibria and cycles, and where they change."""
