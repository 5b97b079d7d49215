//! The two ends of a long numeral, found without spelling its middle, which costs far more than a frame may.

use dashu_int::ops::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};

/// The numeral, perhaps with part of its middle missing, but with at least `kept` digits right at each end.
pub fn ends(integer: &IBig, kept: usize) -> String {
    let size = integer.unsigned_abs();
    // Just under log₁₀ 2, so this never overstates the length.
    let fewest_digits = (size.bit_len().saturating_sub(1) as u64 * 301_029_995 / 1_000_000_000) as usize + 1;
    if fewest_digits <= 4 * kept {
        return integer.to_string();
    }
    let sign = if *integer < IBig::ZERO { "-" } else { "" };
    let last = (&size % UBig::from(10u8).pow(kept)).to_string();
    format!("{sign}{}{last:0>kept$}", without_last_digits(&size, fewest_digits - kept))
}

fn without_last_digits(size: &UBig, dropped: usize) -> UBig {
    let precision = size.bit_len() - dropped * 33_219 / 10_000 + 128;
    let (low, high, shift) = power_of_ten_between(dropped, precision);
    let top = size >> shift;
    let (least, most) = (&top / high, top / low);
    // They differ only when a long run of 0s or 9s follows the digits that are kept.
    if least == most { least } else { (size >> dropped) / UBig::from(5u8).pow(dropped) }
}

/// Bounds of `precision` bits, such that `low << shift ≤ 10^exponent ≤ high << shift`.
fn power_of_ten_between(exponent: usize, precision: usize) -> (UBig, UBig, usize) {
    if exponent == 0 {
        return (UBig::ONE, UBig::ONE, 0);
    }
    let (low, high, shift) = power_of_ten_between(exponent / 2, precision);
    let factor: u8 = if exponent % 2 == 1 { 10 } else { 1 };
    let (low, high) = (low.sqr() * factor, high.sqr() * factor);
    let excess = high.bit_len().saturating_sub(precision);
    (low >> excess, (high >> excess) + u8::from(excess > 0), 2 * shift + excess)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_ends_are_those_of_the_whole_numeral() {
        for exponent in (0..200).chain([1_000, 4_321]) {
            for (base, offset) in [2, 7, 10, -10].into_iter().flat_map(|base| [-1, 0, 1].map(|by| (base, by)))
            {
                let integer: IBig = IBig::from(base).pow(exponent) + offset;
                let whole = integer.to_string();
                for kept in [1, 12, 41] {
                    let (short, shown) = (ends(&integer, kept), kept.min(whole.len()));
                    let first = (shown + usize::from(whole.starts_with('-'))).min(whole.len());
                    assert!(short.starts_with(&whole[..first]), "{short} for {whole}");
                    assert!(short.ends_with(&whole[whole.len() - shown..]), "{short} for {whole}");
                    assert!(short == whole || (2 * kept..4 * kept + 4).contains(&short.len()));
                }
            }
        }
    }
}
