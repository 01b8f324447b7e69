"""The rating service. It owns accounts, readings and usage history, closes each cycle and prices it.

It may import `nirkh` and no other service.
"""
