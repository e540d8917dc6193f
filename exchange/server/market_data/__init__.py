"""The feeds on their sockets: multicast, re-requests, TCP and GLIMPSE."""
