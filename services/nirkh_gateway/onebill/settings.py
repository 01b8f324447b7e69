"""1BILL's settings, from NIRKH_ONEBILL_ environment variables."""

from typing import Self

from pydantic import ValidationError
from pydantic_settings import BaseSettings, SettingsConfigDict

from nirkh.model.errors import Refusal


class OneBillSettings(BaseSettings):
    model_config = SettingsConfigDict(env_prefix="NIRKH_ONEBILL_", env_ignore_empty=True)

    # Tell banks that part and excess payments are allowed. They are taken either way.
    part_payments: bool = False

    @classmethod
    def from_environment(cls) -> Self:
        try:
            return cls()
        except ValidationError:
            raise Refusal("NIRKH_ONEBILL_PART_PAYMENTS must be true or false") from None

    @property
    def unpaid_status(self) -> str:
        return "T" if self.part_payments else "U"
