"""Continuous trading, and all that a trade or a quote sets off among resting orders."""
