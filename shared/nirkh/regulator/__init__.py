"""A tariff office's calculations. Each is a pure function that returns its `Working`; only `figures` reads files."""
