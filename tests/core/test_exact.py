import random
from decimal import ROUND_HALF_EVEN, Decimal
from fractions import Fraction

import pytest

from oilslip_core.errors import InputError
from oilslip_core.exact import canonical, rounded, shortened


def test_canonical_keeps_the_value_of_any_spelling():
    rng = random.Random(1)
    for _ in range(2000):
        digits = "".join(rng.choices("0012345679", k=rng.randint(1, 18)))
        point = rng.randint(0, len(digits))
        text = digits[:point] + "." + digits[point:] + rng.choice(["", "e3", "E-7", "e+12"])
        assert canonical(text) == format(Decimal(text).normalize(), "f")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("-1", "negative"),
        ("1.2.3", "not a number"),
        (".", "not a number"),
        ("", "not a number"),
        ("inf", "not a number"),
        ("1e", "not a number"),
        ("1_0", "not a number"),
        ("1e999", "too large"),
        ("1e-99999999", "too small"),
    ],
)
def test_canonical_names_what_is_wrong(text, cause):
    with pytest.raises(InputError, match=cause):
        canonical(text)


def test_rounding_is_exact_with_ties_to_even():
    for top in range(3000):
        exact = (Decimal(top) / 200).quantize(Decimal("0.01"), ROUND_HALF_EVEN)
        assert rounded(top, 200) == str(exact)


@pytest.mark.parametrize("text", ["123456789012", "1.23456789012", "0.123456789012", "0"])
def test_a_height_that_can_be_keyed_is_printed_whole(text):
    assert shortened(text) == text


def test_longer_heights_are_shortened_to_nearly_the_same_value():
    for power in range(-60, 60):
        text = canonical(f"9.8765432109876543e{power}")
        assert len(shortened(text)) <= 13
        assert Fraction(shortened(text)) / Fraction(text) == pytest.approx(1, rel=1e-6)
