"""`nirkh regulator ...`: each module but `inputs` and `printing` holds a typer `app` of commands."""
