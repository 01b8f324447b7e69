"""One JSON object a line on stderr, for Nirkh's records and its libraries' alike."""

import json
import logging
from datetime import UTC, datetime

_STANDARD_FIELDS = {*vars(logging.makeLogRecord({})), "message"}


class _JsonFormatter(logging.Formatter):
    def __init__(self, service: str) -> None:
        super().__init__()
        self._service = service

    def format(self, record: logging.LogRecord) -> str:
        line = {"service": self._service, "event": record.getMessage()}
        line.update(level=record.levelname.lower(), logger=record.name)
        line.update({name: value for name, value in vars(record).items() if name not in _STANDARD_FIELDS})
        line["timestamp"] = datetime.fromtimestamp(record.created, UTC).strftime("%Y-%m-%dT%H:%M:%S.%fZ")
        if record.exc_info and record.exc_info[0]:
            line["exception"] = self.formatException(record.exc_info)
        if record.stack_info:
            line["stack_info"] = record.stack_info
        return json.dumps(line, default=repr)


def log_as_json(service: str) -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(_JsonFormatter(service))
    logging.basicConfig(handlers=[handler], level=logging.WARNING, force=True)
    logging.captureWarnings(True)
    for name in ("nirkh", "nirkh_app", "nirkh_cli", "nirkh_gateway"):
        logging.getLogger(name).setLevel(logging.INFO)
