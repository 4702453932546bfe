"""The units that a column's numbers can be converted from."""

from decimal import Decimal

_SIZES = (
    {"mm": "1", "cm": "10", "m": "1000", "km": "1e6", "in": "25.4", "ft": "304.8", "mi": "1609344"},
    {"seconds": "1", "minutes": "60", "hours": "3600", "days": "86400"},
)


def factors(unit: str | None) -> dict[str, Decimal]:
    """For each unit of the same kind, what to multiply by to get `unit`."""
    for sizes in _SIZES:
        if unit in sizes:
            return {name: Decimal(size) / Decimal(sizes[unit]) for name, size in sizes.items()}
    return {}
