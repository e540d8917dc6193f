"""The Opening, Halt and Closing Crosses: Rules 4752 to 4754, as of SR-NASDAQ-2019-073."""
