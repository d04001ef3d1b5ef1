//! Numbers in CalculiX's own fixed columns. Whatever is spelt otherwise is `None` here, and is left
//! to the general readers.

/// The powers of ten that a real holds exactly.
const POWERS: [f64; 23] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
];

/// A 1 in each byte of a word.
const EACH: u64 = u64::MAX / 255;

/// Ten columns, with blanks and then up to eight digits.
#[inline]
pub fn whole(columns: &[u8]) -> Option<i64> {
    let word = u64::from_le_bytes(columns.strip_prefix(b"  ")?.try_into().ok()?);
    // A digit has the bit 0x10, and a blank has not.
    let blanks = (word & (0x10 * EACH)).trailing_zeros() / 8;
    let blank_bytes = 1u64.checked_shl(8 * blanks)? - 1;
    if (word ^ (0x20 * EACH)) & blank_bytes != 0 {
        return None;
    }
    eight_digits(word | (0x10 * EACH) & blank_bytes).map(i64::from)
}

/// As C's `%12.5E` writes it.
#[inline]
pub fn real(columns: &[u8; 12]) -> Option<f64> {
    let &[sign, first, b'.', a, b, c, d, e, b'E', direction, tens, units] = columns else {
        return None;
    };
    let digits = eight_digits(u64::from_le_bytes([tens, units, first, a, b, c, d, e]))?;
    let (size, mantissa) = ((digits / 1_000_000) as i32, f64::from(digits % 1_000_000));
    // Signs come in any order, so nothing here branches on them.
    let (is_negative, is_small) = (sign == b'-', direction == b'-');
    let is_spelt_so = (is_negative | (sign == b' ')) & (is_small | (direction == b'+'));
    let exponent = size * (1 - 2 * i32::from(is_small)) - 5;
    // Both factors are exact, so their product or quotient is the nearest real.
    let power = *POWERS.get(exponent.unsigned_abs() as usize).filter(|_| is_spelt_so)?;
    let value = if exponent < 0 { mantissa / power } else { mantissa * power };
    Some(f64::from_bits(value.to_bits() | u64::from(is_negative) << 63))
}

/// The first digit is in the lowest byte. Neighbours are joined into pairs, then into fours.
#[inline]
fn eight_digits(word: u64) -> Option<u32> {
    let digits = word.wrapping_sub(0x30 * EACH);
    if (digits | word.wrapping_add(0x46 * EACH)) & (0x80 * EACH) != 0 {
        return None;
    }
    let pairs = (digits * 10 + (digits >> 8)) & 0x00FF_00FF_00FF_00FF;
    let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_FFFF_0000_FFFF;
    Some((fours as u16 as u32) * 10_000 + (fours >> 32) as u32)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each byte in turn becomes every other.
    fn misspelt<const N: usize>(word: &[u8; N]) -> impl Iterator<Item = [u8; N]> {
        (0..N * 256).map(move |rank| {
            let mut other = *word;
            other[rank / 256] = rank as u8;
            other
        })
    }

    fn standard<T: std::str::FromStr>(word: &[u8]) -> Option<T> {
        str::from_utf8(word).ok()?.trim_start_matches(' ').parse().ok()
    }

    #[test]
    fn what_is_read_is_what_the_standard_library_reads() {
        for word in [b"         7", b"     10203", b"  99999999"] {
            assert!(whole(word).is_some());
            for other in misspelt(word).filter(|other| whole(other).is_some()) {
                assert_eq!(whole(&other), standard(&other));
            }
        }
        for word in [b" 1.23457E+02", b"-9.99999E-17", b"-0.00000E+00", b" 7.00301E+27"] {
            assert!(real(word).is_some());
            for other in misspelt(word).filter(|other| real(other).is_some()) {
                assert_eq!(real(&other).map(f64::to_bits), standard(&other).map(f64::to_bits));
            }
        }
    }
}
