"""A load generator: orders at a set rate, each accounted for, and how long the answers took."""
