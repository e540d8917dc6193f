"""Connections: SoupBinTCP, FIX and MoldUDP64."""
