"""Periodic orbits and their Floquet multipliers."""
