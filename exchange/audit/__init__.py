"""The order event log, and what is read from it: history, positions, fees and DROP."""
