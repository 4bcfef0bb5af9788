//! Exact numbers, and their way from and to doubles.

use dashu_int::ops::{Abs, BitTest, Gcd};
use dashu_int::{IBig, UBig};
pub(crate) use scalarize_core::check::Rational;

/// A double keeps every decimal of this many digits apart from its neighbours.
const FAITHFUL_DIGITS: usize = 15;
/// A longer number within rounding of a fraction with at most this denominator is that fraction.
const LARGEST_DENOMINATOR: u32 = 100_000;

/// The value of a finite double, bit for bit.
pub(crate) fn binary(value: f64) -> Rational {
    Rational::try_from(value).unwrap_or_default()
}

/// The number that a finite double stands for: 0.1 is one tenth, as in the file that it came from.
/// One with more digits was computed, so 0.30000000000000004 is 3/10 and 0.3333333333333333 is 1/3.
pub(crate) fn meant(value: f64) -> Rational {
    if value.fract() == 0.0 && value.abs() < 1e15 {
        return Rational::from(value as i64);
    }
    let text = format!("{value:e}");
    let (mantissa, exponent) = text.split_once('e').unwrap_or_default();
    let digits = mantissa.bytes().filter(u8::is_ascii_digit).count();
    let (Ok(whole), Ok(exponent)) =
        (mantissa.replace('.', "").parse::<i64>(), exponent.parse::<isize>())
    else {
        return Rational::ZERO;
    };
    if digits > FAITHFUL_DIGITS && value.abs() < 1e9 {
        let simplest = Rational::simplest_in(
            binary(value.next_down().next_down()),
            binary(value.next_up().next_up()),
        );
        if *simplest.denominator() <= UBig::from(LARGEST_DENOMINATOR) {
            return simplest;
        }
    }
    let shift = exponent + 1 - digits as isize;
    let power = UBig::from(10_u8).pow(shift.unsigned_abs());
    if shift < 0 {
        Rational::from_parts(whole.into(), power)
    } else {
        (whole * IBig::from(power)).into()
    }
}

/// `value`, or a fraction with a small denominator that rounding errors could have turned into it.
pub(crate) fn snapped(value: f64) -> f64 {
    // The denominators of the continued fraction's convergents.
    let (mut before, mut below, mut rest) = (0.0, 1.0, value.abs());
    while below <= f64::from(LARGEST_DENOMINATOR) && value.abs() < 1e9 {
        let above = (value * below).round();
        if (value * below - above).abs() <= 1e-13 * above.abs() {
            return above / below;
        }
        rest = rest.fract().recip();
        (before, below) = (below, rest.floor() * below + before);
    }
    value
}

/// The nearest double.
pub(crate) fn nearest(value: &Rational) -> f64 {
    let small = |whole: i64| (whole.unsigned_abs() < 1 << 53).then_some(whole as f64);
    let above = i64::try_from(value.numerator()).ok().and_then(small);
    let below = i64::try_from(value.denominator()).ok().and_then(small);
    above.zip(below).map_or_else(|| value.to_f64().value(), |(above, below)| above / below)
}

/// A double that is not above `value`.
pub(crate) fn down(value: &Rational) -> f64 {
    let near = nearest(value);
    if value.is_int() && near.abs() < 9e15 { near } else { near.next_down() }
}

/// A double that is not below `value`.
pub(crate) fn up(value: &Rational) -> f64 {
    -down(&-value) + 0.0
}

pub(crate) fn size(value: &Rational) -> Rational {
    value.clone().abs()
}

/// The space that a number takes.
pub(crate) fn bits(value: &Rational) -> usize {
    value.numerator().bit_len() + value.denominator().bit_len()
}

/// The largest number that all `values` are whole multiples of; 1 if there are none. None is 0.
pub(crate) fn common_step<'a>(values: impl IntoIterator<Item = &'a Rational>) -> Rational {
    let divisor = |step: Rational, value: &Rational| {
        let shared = step.denominator().gcd(value.denominator());
        let below = step.denominator() / shared * value.denominator();
        Rational::from_parts(step.numerator().gcd(value.numerator()).into(), below)
    };
    let mut values = values.into_iter();
    values.next().map_or(Rational::ONE, |first| values.fold(size(first), divisor))
}

/// The power of two nearest to `value`, by ratio. Scaling by it rounds nothing.
pub(crate) fn power_of_two(value: f64) -> f64 {
    if value.is_normal() {
        2_f64.powi(value.log2().round().clamp(-500.0, 500.0) as i32)
    } else {
        1.0
    }
}

/// A number from 1 to 2. Numbers in an arithmetic sequence would tie in sums.
pub(crate) fn irregular(at: usize) -> f64 {
    let mix = |bits: u64| (bits ^ (bits >> 31)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    1.0 + mix(mix(mix(at as u64 + 1))) as f64 / u64::MAX as f64
}

#[cfg(test)]
mod tests {
    use super::*;

    fn fraction(above: i64, below: u64) -> Rational {
        Rational::from_parts(above.into(), below.into())
    }

    #[test]
    fn a_double_stands_for_what_was_written() {
        for (value, above, below) in [
            (0.1, 1, 10),
            (-999_999_993.7, -9_999_999_937, 10),
            (0.1 + 0.2, 3, 10),
            (2.0 / 3.0, 2, 3),
            (0.333_333_333_333, 333_333_333_333, 1_000_000_000_000),
            (1e-9, 1, 1_000_000_000),
            (9_007_199_254_740_991.0, 9_007_199_254_740_991, 1),
            (3e18, 3_000_000_000_000_000_000, 1),
        ] {
            assert_eq!(meant(value), fraction(above, below), "{value}");
        }
    }

    #[test]
    fn rounding_goes_the_way_asked_for() {
        for value in [fraction(1, 3), fraction(-1, 10), fraction((1 << 60) + 1, 1), fraction(7, 1)]
        {
            assert!(binary(down(&value)) <= value && value <= binary(up(&value)));
        }
        assert_eq!(common_step(&[fraction(3, 4), fraction(-9, 10)]), fraction(3, 20));
    }
}
