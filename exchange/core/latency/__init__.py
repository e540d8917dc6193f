"""Latency in exchange time: what is in flight between the clients and the market."""
