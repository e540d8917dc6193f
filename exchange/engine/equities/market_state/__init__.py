"""A stock's quotes, hours, price bands, halts and short sale test."""
