"""The scenario language: statements, a player that applies them, and a timeline for people."""
