"""`nirkh regulator ...`: each module but `chart`, `inputs` and `printing` holds a typer `app` of commands."""
