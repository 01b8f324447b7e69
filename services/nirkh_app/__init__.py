"""What spans the services: the order of a run's files, the limit on the clock, and copies of a data folder.

It may import the library and any service, but not the command. Importing the package itself loads nothing.
"""

__all__: list[str] = []
