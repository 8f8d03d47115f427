"""Formulas to machine code. Nothing here knows what a model is."""
