"""Order flow besides the user's: recorded days and synthetic traders."""
