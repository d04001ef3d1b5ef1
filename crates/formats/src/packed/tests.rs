use engine::context::Standalone;
use engine::error::refusal;

use super::*;

/// The numbers from 0 on, as big-endian integers of 4 bytes, in blocks.
fn counting(len: usize, grain: usize, lead: usize) -> Packed<'static> {
    let coding = Coding { number: Number::Signed(4), is_big_endian: true };
    let packed = Packed::fetched(coding, len, |range, scratch| {
        let bytes = scratch.bytes(range.len());
        for (word, number) in bytes.as_chunks_mut().0.iter_mut().zip(range.start as i32 / 4..) {
            *word = number.to_be_bytes();
        }
        Ok(&*bytes)
    });
    packed.in_blocks(grain, lead)
}

#[test]
fn rows_stay_whole_wherever_the_blocks_are_cut() {
    const ROWS: usize = 70_001;
    for (grain, lead) in [(1, 0), (8192, 0), (75_000, 30_000), (75_000, 1), (1 << 40, 0)] {
        let (mut first, mut last) = (vec![0.0; ROWS], vec![0.0; ROWS]);
        let columns = vec![(2, &mut last[..]), (0, &mut first[..])];
        counting(3 * ROWS, grain, lead).fill_columns(&Standalone::default(), 3, columns).unwrap();
        assert!((0..ROWS).all(|row| first[row] == 3.0 * row as f64), "{grain} {lead}");
        assert!((0..ROWS).all(|row| last[row] == 3.0 * row as f64 + 2.0), "{grain} {lead}");
    }
}

#[test]
fn the_first_number_out_of_range_is_the_one_refused() {
    let (context, mut out) = (Standalone::default(), vec![0; 300_000]);
    let refuse = |wrong: f64| refusal!(BadFile, "{wrong}");
    let mut wrong = |range| {
        let outcome = counting(out.len(), 1, 0).fill_positions(&context, range, &mut out, refuse);
        outcome.err().map(|error| error.message)
    };
    assert_eq!(wrong((0, 100_000)).as_deref(), Some("100000"));
    assert_eq!(wrong((1, 300_000)).as_deref(), Some("0"));
    assert_eq!(wrong((0, 300_000)), None);
    assert!(out.iter().copied().eq(0..300_000));
    for real in [f64::NAN, -0.5, 5.0, 4294967296.0] {
        let reals = Packed::of_reals(vec![real]);
        assert!(reals.fill_positions(&context, (0, 5), &mut [0], refuse).is_err(), "{real}");
    }
}

#[test]
fn each_coding_keeps_its_sign_and_its_order_of_bytes() {
    let read = |number, is_big_endian, bytes: &[u8]| {
        let packed = Packed::of_bytes(Coding { number, is_big_endian }, bytes);
        packed.to_vec(&Standalone::default()).unwrap()
    };
    assert_eq!(read(Number::Signed(1), false, &[0xFF, 1]), [-1.0, 1.0]);
    assert_eq!(read(Number::Signed(2), true, &[0xFF, 0]), [-256.0]);
    assert_eq!(read(Number::Unsigned(2), false, &[0, 0xFF]), [65280.0]);
    assert_eq!(read(Number::Unsigned(8), true, &[0x80, 0, 0, 0, 0, 0, 0, 0]), [2f64.powi(63)]);
    assert_eq!(read(Number::Real(4), true, &[0xBF, 0xC0, 0, 0]), [-1.5]);
}
