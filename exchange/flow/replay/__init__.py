"""Plays a recorded day on a live market, as the orders of others."""
