"""The `nirkh` command. It is the only package that knows all the others, and the one place that wires them.

Commands import what they need when they run, which keeps `nirkh quote` and `--help` quick.
"""
