"""The bounds on a calculator's inputs. A divisor has a least value, so that no quotient is too large to print."""

from decimal import Decimal
from typing import Annotated

from pydantic import Field

SignedAmount = Annotated[Decimal, Field(gt=-(10**8), lt=10**8, decimal_places=8)]
Amount = Annotated[SignedAmount, Field(ge=0)]
Divisor = Annotated[Decimal, Field(ge=Decimal("0.001"), lt=10**8, decimal_places=8)]
# Shares are fractions: 0.1176, not 11.76.
Loss = Annotated[Decimal, Field(ge=0, le=Decimal("0.99"), decimal_places=8)]
Change = Annotated[Decimal, Field(gt=-1, le=1, decimal_places=8)]
