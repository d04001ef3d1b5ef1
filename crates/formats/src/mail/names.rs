//! Finds the nodes or the cells of a `.mail` file by their names.

use foldhash::HashMap;

use super::words::{Key, ONES, spell};
use crate::text;
use engine::concept::{Entity, Names};
use engine::context::Context;
use engine::error::{Result, refuse};

const NONE: u32 = u32::MAX;

pub struct NameTable {
    pub entity: Entity,
    keys: Vec<Key>,
    /// The letters that the first name starts with, and how many bits they take.
    prefix: (Key, u32),
    /// Nearly all names are the prefix and a small number. Those need no hash, and neighbours in
    /// the mesh are neighbours here.
    by_number: Vec<u32>,
    others: HashMap<Key, u32>,
}

impl NameTable {
    pub fn new<'a>(
        context: &dyn Context,
        entity: Entity,
        parts: impl Iterator<Item = &'a Vec<Key>>,
    ) -> Result<Self> {
        let keys = parts.map(Vec::as_slice).collect::<Vec<_>>().concat();
        context.limits().check_entities(&format!("the number of {entity}s"), keys.len() as u64)?;
        let first = keys.first().copied().unwrap_or(0);
        let bits =
            8 * first.to_le_bytes()[..7].iter().take_while(|byte| !byte.is_ascii_digit()).count()
                as u32;
        let (prefix, by_number) =
            ((first & ((1 << bits) - 1), bits), vec![NONE; 2 * keys.len() + 1]);
        let mut table =
            Self { entity, keys: Vec::new(), prefix, by_number, others: HashMap::default() };
        for (position, &key) in (0..).zip(&keys) {
            let slot = match table.number(key) {
                Some(number) => &mut table.by_number[number],
                None => table.others.entry(key).or_insert(NONE),
            };
            if std::mem::replace(slot, position) != NONE {
                let hint = if key.leading_zeros() < 8 {
                    " (only 8 characters of a name count)"
                } else {
                    ""
                };
                refuse!(BadFile, "the {entity} {} is defined twice{hint}", spell(key, text::quote));
            }
        }
        Ok(Self { keys, ..table })
    }

    pub fn len(&self) -> usize {
        self.keys.len()
    }

    /// Its place in `by_number`, if it is the prefix and a number without leading zeros.
    #[inline]
    fn number(&self, key: Key) -> Option<usize> {
        let (prefix, bits) = self.prefix;
        let digits = key >> bits;
        if key ^ digits << bits != prefix || !(b'1'..=b'9').contains(&(digits as u8)) {
            return None;
        }
        // Eight digits, with zeros in front, are checked and summed as the bytes of one number.
        let values = (digits ^ (0x30 * ONES)) << (digits.leading_zeros() & !7);
        if (values | values.wrapping_add(6 * ONES)) & (0xF0 * ONES) != 0 {
            return None;
        }
        let pairs = (values * 10 + (values >> 8)) & 0x00FF_00FF_00FF_00FF;
        let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_FFFF_0000_FFFF;
        let number = ((fours & 0xFFFF) * 10_000 + (fours >> 32)) as usize;
        (number < self.by_number.len()).then_some(number)
    }

    #[inline]
    pub fn find(&self, key: Key) -> Option<u32> {
        match self.number(key) {
            Some(number) => Some(self.by_number[number]).filter(|&position| position != NONE),
            None => self.others.get(&key).copied(),
        }
    }

    pub fn names(&self) -> Names {
        let mut names = Names::default();
        for &key in &self.keys {
            spell(key, |name| match str::from_utf8(name) {
                Ok(name) => names.push(name),
                // A letter was cut at the eighth byte.
                Err(_) => names.push(&String::from_utf8_lossy(name)),
            });
        }
        names
    }
}
