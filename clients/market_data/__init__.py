"""Subscriptions and snapshots, for the feed and DROP clients."""
