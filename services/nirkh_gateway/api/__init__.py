"""The routes for programs: meters, banks and consumers of events."""
