"""The live explorer: the only part of the package that knows widgets."""
