"""What the feed and DROP clients share."""
