"""The Nasdaq Stock Market: Rules 4702 to 4763."""
