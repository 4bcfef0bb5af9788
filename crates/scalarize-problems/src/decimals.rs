//! Decimal numbers, taken exactly, as whole numbers of one small unit.

use std::str::FromStr;

use scalarize_results::text::shortest;

use crate::error::Result;

/// From here on, reading a whole number may round it.
const WEIGHT_LIMIT: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;

/// A decimal number of 0 or more, taken exactly. It is parsed from its text.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Capacity {
    /// The number is `digits × 10^exponent`, with no zero at the end of the digits.
    digits: u128,
    exponent: i32,
}

impl Capacity {
    /// The shortest decimal that is read as `value`. That is the one written, if it had at most 15 digits.
    fn of(value: f64) -> Option<Self> {
        format!("{value:e}").parse().ok()
    }

    /// The places after the point.
    fn decimals(self) -> i32 {
        self.exponent.saturating_neg().max(0)
    }

    /// How many whole units of `decimals` places it holds, unless they are too many to count.
    fn in_units(self, decimals: i32) -> Option<u128> {
        let shift = self.exponent.saturating_add(decimals);
        let power = 10_u128.checked_pow(shift.unsigned_abs());
        match shift {
            _ if self.digits == 0 => Some(0),
            ..0 => Some(power.map_or(0, |power| self.digits / power)),
            _ => self.digits.checked_mul(power?),
        }
    }
}

impl FromStr for Capacity {
    type Err = &'static str;

    fn from_str(text: &str) -> std::result::Result<Self, Self::Err> {
        let parse = || {
            let (number, exponent) =
                text.trim().split_once(['e', 'E']).unwrap_or((text.trim(), "0"));
            let (whole, fraction) = number.split_once('.').unwrap_or((number, ""));
            let mut digits: u128 = format!("{whole}{fraction}").parse().ok()?;
            let mut exponent = i32::from(exponent.parse::<i16>().ok()?) - fraction.len() as i32;
            while digits > 0 && digits.is_multiple_of(10) {
                (digits, exponent) = (digits / 10, exponent + 1);
            }
            Some(Self { digits, exponent: if digits == 0 { 0 } else { exponent } })
        };
        parse().ok_or("expected a number of 0 or more, such as 100 or 20.5")
    }
}

/// The capacity and the weights in units of the finest decimal place.
pub(crate) fn in_whole_units(capacity: Capacity, weights: &[f64]) -> Result<(u64, Vec<u64>)> {
    let exact = weights
        .iter()
        .map(|&weight| Capacity::of(weight).ok_or_else(|| input!("a weight is negative")));
    let exact = exact.collect::<Result<Vec<_>>>()?;
    let finest = (0..exact.len()).max_by_key(|&item| exact[item].decimals()).unwrap_or(0);
    let units = |number: Capacity| number.in_units(exact[finest].decimals()).unwrap_or(u128::MAX);
    let (room, sizes) = (units(capacity), Vec::from_iter(exact.iter().copied().map(units)));
    let fitting = || (0..sizes.len()).filter(|&item| sizes[item] <= room);
    if let Some(item) = fitting().find(|&item| weights[item] >= WEIGHT_LIMIT) {
        return Err(input!(
            "item {} weighs {}, but a weight must be below 2^53",
            item + 1,
            shortest(weights[item])
        ));
    }
    let needed = fitting().fold(0, |sum: u128, item| sum.saturating_add(sizes[item])).min(room);
    let room = u64::try_from(needed).ok().filter(|&room| room < u64::MAX);
    let room = room.ok_or_else(|| {
        let (item, weight) = (finest + 1, shortest(weights[finest]));
        input!("item {item} weighs {weight}, and the capacity has over 19 digits at that precision; round the weights")
    })?;
    Ok((room, sizes.into_iter().map(|size| size.min(u64::MAX.into()) as u64).collect()))
}
