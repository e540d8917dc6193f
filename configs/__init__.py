"""The bundled configs, installed as `bellcross.configs`."""
