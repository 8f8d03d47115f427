"""Following a model through time.

Read `simulate` first, then `orbit`, which drives a run, and `dormand_prince`, which takes its
steps. `textbook` has the methods of chapter 5.
"""
