"""Plays a scenario through loopback sockets, and judges it by what the clients receive."""
