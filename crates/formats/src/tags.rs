//! Finds nodes and elements by their tags, which may be shuffled and have gaps.

use foldhash::HashMap;

const NONE: u32 = u32::MAX;

pub struct TagMap {
    /// For the tags below `dense_below`, which are nearly always all of them.
    dense: Vec<u32>,
    dense_below: usize,
    sparse: HashMap<i64, u32>,
}

impl TagMap {
    /// It takes no more memory than the file, whatever the tags.
    pub fn new(file_bytes: usize) -> Self {
        Self { dense: Vec::new(), dense_below: file_bytes / 4, sparse: HashMap::default() }
    }

    /// Whether the tag is new.
    #[inline]
    pub fn insert(&mut self, tag: i64, position: u32) -> bool {
        let Some(tag) = usize::try_from(tag).ok().filter(|&tag| tag < self.dense_below) else {
            return self.sparse.insert(tag, position).is_none();
        };
        if tag == self.dense.len() {
            self.dense.push(position);
            return true;
        }
        self.dense.resize(self.dense.len().max(tag + 1), NONE);
        std::mem::replace(&mut self.dense[tag], position) == NONE
    }

    #[inline]
    pub fn get(&self, tag: i64) -> Option<u32> {
        match usize::try_from(tag).ok().and_then(|tag| self.dense.get(tag)) {
            Some(&position) => (position != NONE).then_some(position),
            None => self.sparse.get(&tag).copied(),
        }
    }
}
