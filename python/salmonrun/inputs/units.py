"""The units that a column's numbers can be converted from."""

from decimal import Decimal

_LENGTHS = {"mm": "1", "cm": "10", "m": "1000", "km": "1e6", "in": "25.4", "ft": "304.8"}
_SIZES = (
    {**_LENGTHS, "mi": "1609344"},
    {"g": "1", "kg": "1000", "oz": "28.349523125", "lb": "453.59237"},
    {"seconds": "1", "minutes": "60", "hours": "3600", "days": "86400"},
    {"fraction": "100", "percent": "1"},
    {"cms": "1", "cfs": "0.028316846592"},
)


def factors(unit: str | None) -> dict[str, Decimal]:
    """For each unit of the same kind, what to multiply by to get `unit`."""
    for sizes in _SIZES:
        if unit in sizes:
            return {name: Decimal(size) / Decimal(sizes[unit]) for name, size in sizes.items()}
    return {}
