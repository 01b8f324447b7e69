"""What the periods that close together must satisfy: they tile the supply, and no metered unit is lost."""

from nirkh.metering.checks import tiling_fault
from nirkh.metering.periods import MeteringResult, Position
from nirkh.metering.timeline import Timeline


def step_fault(before: Position, step: MeteringResult, timeline: Timeline) -> str | None:
    fault = _untiled(before, step, timeline) or _units_lost(before, step)
    return (
        fault
        and f"Nirkh's own check failed, as {fault}; check the account's dates, and run `nirkh problems retry --account`"
    )


def _untiled(before: Position, step: MeteringResult, timeline: Timeline) -> str | None:
    end = before.start
    for metered in step.closed:
        if fault := tiling_fault(metered.period, end, timeline):
            return fault
        end = metered.period.end
    return None


def _units_lost(before: Position, step: MeteringResult) -> str | None:
    """Units billed plus units carried equal units metered."""
    carried = step.position.carried
    owed = sum(before.carried[:2]) + sum(metered.wh for metered in step.closed)
    billed = 0
    for metered in step.closed:
        if usage := metered.usage:
            billed += (usage.kwh - metered.estimate_kwh) * 1000
    if billed + sum(carried[:2]) != owed:
        return f"{owed / 1000} units were metered, but {billed / 1000} are billed and {sum(carried[:2]) / 1000} carried"
    last = step.closed[-1]
    if last.period.final and last.usage and carried.whole_kwh:
        return f"the final bill leaves {carried.whole_kwh} units carried"
    return None
