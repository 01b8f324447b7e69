"""Put a user's mistake or an outage into one sentence."""

from pydantic import ValidationError
from sqlalchemy.exc import DatabaseError, IntegrityError, ProgrammingError

from nirkh.model.errors import Refusal, explain
from nirkh.runtime.errors import KafkaUnavailable


def message_for(error: Exception) -> str | None:
    """None for a fault of Nirkh's own, which should be seen with its traceback."""
    if isinstance(error, Refusal | KafkaUnavailable):
        return str(error)
    if isinstance(error, ValidationError):
        return explain(error)
    if isinstance(error, DatabaseError) and not isinstance(error, IntegrityError | ProgrammingError):
        cause = str(error.orig).strip().splitlines()[0]
        return f"The database failed: {cause}. What was committed is safe; mend the cause and run this again."
    if isinstance(error, OSError):
        return ": ".join(str(part) for part in (error.filename, error.strerror or error) if part)
    return None
