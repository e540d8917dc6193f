"""Converts prices between dollars and the wire's integers of 1/10,000 dollar."""

from decimal import Decimal, InvalidOperation

__all__ = ["Price", "from_wire", "to_wire"]

Price = str | Decimal

_LIMIT = Decimal(200_000)  # From here up, OUCH reads a price as "market".


def to_wire(price: Price) -> int:
    """Returns the ten-thousandths of a dollar in `price`, which may be negative. Never rounds."""
    if not isinstance(price, str | Decimal):
        why = "a float is not exact" if isinstance(price, float) else "its unit would be a guess"
        raise TypeError(
            f'give the price {price!r} in dollars, as a str like "200.05" or a Decimal: {why}'
        )
    try:
        dollars = Decimal(price)
    except InvalidOperation:
        dollars = Decimal("NaN")
    if not dollars.is_finite() or dollars.copy_abs() >= _LIMIT:
        raise ValueError(f"{price!r} is not a price under $200,000")
    if not dollars or dollars.adjusted() >= -4:  # The ratio of 1e-999999999 would take for ever.
        numerator, denominator = dollars.as_integer_ratio()
        if 10_000 % denominator == 0:
            return numerator * (10_000 // denominator)
    raise ValueError(f"the price {price!r} has more than four decimals")


def from_wire(price: int) -> Decimal:
    """Returns dollars, with two decimals or as many more as are needed."""
    dollars, fraction = divmod(abs(price), 10_000)
    return Decimal(f"{'-' * (price < 0)}{dollars}.{f'{fraction:04}'.rstrip('0'):0<2}")
