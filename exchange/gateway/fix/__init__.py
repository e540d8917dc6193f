"""FIX order entry: one translator, and a table for each dialect."""
