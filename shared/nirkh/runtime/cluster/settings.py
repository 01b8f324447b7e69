"""The cluster's settings, from NIRKH_ environment variables. Nothing here changes a bill."""

from pathlib import Path
from typing import Literal, Self

from pydantic import Field, SecretStr, ValidationError, model_validator
from pydantic_core import ErrorDetails
from pydantic_settings import BaseSettings, SettingsConfigDict

from nirkh.model.errors import Refusal


class Settings(BaseSettings):
    model_config = SettingsConfigDict(env_prefix="NIRKH_", env_ignore_empty=True)

    kafka: str
    redis_url: SecretStr
    database_url: SecretStr
    prefix: str = Field("nirkh", pattern=r"^[A-Za-z0-9_-]{1,64}$")
    partitions: int = Field(12, ge=1, le=4096)
    replication: int = Field(1, ge=1, le=9)
    host: str = "127.0.0.1"
    session_seconds: int = Field(30, ge=2, le=600)
    kafka_tls: bool = False
    kafka_ca_file: Path | None = None
    kafka_cert_file: Path | None = None
    kafka_key_file: Path | None = None
    kafka_username: str | None = None
    kafka_password: SecretStr | None = None
    kafka_sasl_mechanism: Literal["PLAIN", "SCRAM-SHA-256", "SCRAM-SHA-512"] = "PLAIN"

    @model_validator(mode="after")
    def _credentials_come_in_pairs(self) -> Self:
        if (self.kafka_username is None) != (self.kafka_password is None):
            raise ValueError("set both NIRKH_KAFKA_USERNAME and NIRKH_KAFKA_PASSWORD, or neither")
        return self

    @classmethod
    def from_environment(cls) -> Self:
        try:
            return cls()
        except ValidationError as error:
            raise Refusal("; ".join(map(_cause, error.errors()))) from None

    def topic(self, name: str) -> str:
        return f"{self.prefix}.{name}"


def _cause(problem: ErrorDetails) -> str:
    """No value is shown, because it may be a secret."""
    variables = [f"NIRKH_{str(name).upper()}" for name in problem["loc"]]
    message = problem["msg"].removeprefix("Value error, ").replace("Input should", "should")
    return " ".join([*variables, "is not set" if problem["type"] == "missing" else message])
