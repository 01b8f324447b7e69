"""The yardstick: NREL's System Advisor Model rating a meter-year of half hours, in memory, in C++ and floats."""

import random
import statistics
import time
from collections.abc import Callable, Sequence

from PySAM import Utilityrate5

SLOTS_A_YEAR = 365 * 48
# Tariff B-2(b) of 2019, written out so that SAM is an oracle independent of our catalogue.
PEAK_RATE, OFF_PEAK_RATE, DEMAND_RATE = 18.78, 13.07, 400
_PEAK_FROM = dict.fromkeys((12, 1, 2), 17) | dict.fromkeys((3, 4, 5, 9, 10, 11), 18) | dict.fromkeys((6, 7, 8), 19)
_UNBOUNDED = 1e38


def meter_year(seed: int) -> list[int]:
    """Watt-hours for each half hour of 2019."""
    chance = random.Random(seed)
    return [chance.randrange(2_000, 45_000) for _ in range(SLOTS_A_YEAR)]


class Sam:
    """At its quickest: one model, used again for each meter, with the load already in floats."""

    def __init__(self) -> None:
        self._model = model = Utilityrate5.new()
        model.Lifetime.analysis_period, model.Lifetime.inflation_rate = 1, 0
        model.Lifetime.system_use_lifetime_output = 0
        model.SystemOutput.gen, model.SystemOutput.degradation = [0] * SLOTS_A_YEAR, [0]
        rates = model.ElectricityRates
        rates.en_electricity_rates, rates.rate_escalation, rates.ur_metering_option, rates.ur_dc_enable = 1, [0], 0, 1
        bands = [[1 + (0 <= hour - _PEAK_FROM[month] < 4) for hour in range(24)] for month in range(1, 13)]
        rates.ur_ec_sched_weekday = rates.ur_ec_sched_weekend = bands
        rates.ur_ec_tou_mat = [[band, 1, _UNBOUNDED, 0, rate, 0] for band, rate in ((1, OFF_PEAK_RATE), (2, PEAK_RATE))]
        rates.ur_dc_flat_mat = [[index, 1, _UNBOUNDED, DEMAND_RATE] for index in range(12)]
        rates.ur_dc_sched_weekday = rates.ur_dc_sched_weekend = [[1] * 24 for _ in range(12)]
        rates.ur_dc_tou_mat = [[1, 1, _UNBOUNDED, 0]]
        self._load = self.as_load(meter_year(0))

    @staticmethod
    def as_load(wh: Sequence[int]) -> list[float]:
        return [each / 500 for each in wh]

    def rate(self, load_kw: list[float] | None = None) -> None:
        self._model.Load.load = load_kw or self._load
        self._model.execute(0)

    def charges(self, wh: Sequence[int]) -> list[tuple[float, float]]:
        """Each month's energy and demand charge."""
        self.rate(self.as_load(wh))
        out = self._model.Outputs
        return list(
            zip(out.year1_monthly_ec_charge_without_system, out.year1_monthly_dc_fixed_without_system, strict=True)
        )

    def years_a_second(self) -> float:
        return statistics.median(per_cpu_second(self.rate) for _ in range(7))


def per_cpu_second(work: Callable[[], object]) -> float:
    done, started = 0, time.process_time()
    while time.process_time() - started < 0.15:
        work()
        done += 1
    return done / (time.process_time() - started)
