"""The library that Nirkh's services share. It imports none of them."""
