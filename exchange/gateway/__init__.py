"""Order entry: SoupBinTCP connections, and one translator for each protocol."""
