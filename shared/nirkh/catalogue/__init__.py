"""Dated, cited tariffs, levies and taxes. Only `loader` reads files; the rest is pure."""
