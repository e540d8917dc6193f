"""The exchange: engine, gateways, feeds and the command line."""
