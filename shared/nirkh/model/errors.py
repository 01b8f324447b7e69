"""Errors that are a user's to mend. They are shown as one message, never as a traceback."""

from pydantic import ValidationError


class Refusal(Exception):
    """Nirkh will not go on. The message says why, and what to do where that is known."""


def explain(error: ValidationError, *, skip: int = 0) -> str:
    """Name each bad field, its value and the cause. `skip` drops leading parts of the path, such as a union's tag."""
    causes = []
    for problem in error.errors(include_url=False)[:5]:
        field = ".".join(str(part) for part in problem["loc"][skip:])
        cause = problem["msg"].removeprefix("Value error, ")
        if problem["type"] == "missing":
            causes.append(f"{field} is missing")
        elif problem["type"] == "extra_forbidden":
            causes.append(f"{field} is not a known field")
        elif field and not isinstance(problem["input"], dict | list):
            causes.append(f'{field} "{str(problem["input"])[:60]}": {cause}')
        else:
            causes.append(f"{field}: {cause}" if field else cause)
    return "; ".join(causes)
