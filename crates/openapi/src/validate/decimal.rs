//! Exact arithmetic on a number's own digits: as floats, 19.99 is no multiple of 0.01.

use std::cmp::Ordering;

use crate::Node;

/// The most digits of a divisor with which remainders still fit in 128 bits.
const MAX_DIVISOR_DIGITS: usize = 36;
/// Such a divisor has fewer factors of 2 or 5 than this, so further zeros after the dividend change nothing.
const MAX_USEFUL_ZEROS: i64 = 128;

/// `digits × 10^exponent`. The digits have no zero at either end, so equal numbers are equal values.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Decimal {
    is_negative: bool,
    digits: String,
    exponent: i64,
}

impl Decimal {
    /// `None` for anything but a finite number.
    pub fn of(node: Node) -> Option<Decimal> {
        node.as_number().map(|number| Decimal::from_json(&number))
    }

    pub fn is_integer(&self) -> bool {
        self.exponent >= 0
    }

    /// `None` if the divisor is zero or has too many digits.
    pub fn is_multiple_of(&self, divisor: &Decimal) -> Option<bool> {
        let modulus: u128 = divisor.digits.parse().ok().filter(|_| divisor.digits.len() <= MAX_DIVISOR_DIGITS)?;
        let zeros = self.exponent - divisor.exponent;
        let digits = self.digits.bytes().map(|digit| digit - b'0').chain((0..zeros.min(MAX_USEFUL_ZEROS)).map(|_| 0));
        let remainder = digits.fold(0, |remainder, digit| (remainder * 10 + u128::from(digit)) % modulus);
        Some(self.digits.is_empty() || (zeros >= 0 && remainder == 0))
    }

    pub(super) fn from_json(number: &str) -> Decimal {
        let (mantissa, exponent) = number.split_once(['e', 'E']).unwrap_or((number, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let written = [whole.trim_start_matches('-'), fraction].concat();
        let digits = written.trim_matches('0');
        if digits.is_empty() {
            return Decimal::default();
        }
        let farthest = if exponent.starts_with('-') { i32::MIN } else { i32::MAX };
        let trailing_zeros = written.len() - written.trim_end_matches('0').len();
        Decimal {
            is_negative: whole.starts_with('-'),
            digits: digits.to_owned(),
            exponent: i64::from(exponent.parse().unwrap_or(farthest)) + trailing_zeros as i64 - fraction.len() as i64,
        }
    }

    fn magnitude(&self) -> (bool, i64, &str) {
        (!self.digits.is_empty(), self.exponent + self.digits.len() as i64, &self.digits)
    }
}

impl Ord for Decimal {
    fn cmp(&self, other: &Decimal) -> Ordering {
        let by_size = self.magnitude().cmp(&other.magnitude());
        other.is_negative.cmp(&self.is_negative).then(if self.is_negative { by_size.reverse() } else { by_size })
    }
}

impl PartialOrd for Decimal {
    fn partial_cmp(&self, other: &Decimal) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
