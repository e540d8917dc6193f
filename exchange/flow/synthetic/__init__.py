"""Seeded traders who keep a market alive, through the same engine entry as everyone else."""
