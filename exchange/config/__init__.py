"""The config: its model, and the readers of its files, values and faults."""
