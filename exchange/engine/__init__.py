"""The market. No I/O, wall clock or wire letters: the same inputs give the same reports."""
