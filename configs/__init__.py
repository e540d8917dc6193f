"""The bundled configs, installed as `exchange.configs`."""
