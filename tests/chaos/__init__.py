"""The fault run: feed a real cluster while breaking it, then compare it with an undisturbed run of the same inputs.

`make chaos` and tests/faults use it. It may import the product and `deploy.local`; neither imports it.
"""
