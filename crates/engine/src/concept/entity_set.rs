//! Sets of nodes or of cells.

use std::ops::Range;
use std::sync::Arc;

use crate::checkpoint;
use crate::tasks::stretches;

/// One bit an entity, from the lowest member to the highest, so that a set of a few neighbours
/// stays small on any mesh. Cloning shares the bits.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct EntitySet {
    /// The position of `words[0]` among all words. The first and last words are never zero.
    first_word: usize,
    words: Arc<[u64]>,
    len: usize,
}

impl EntitySet {
    /// All of `0..count`.
    pub fn full(count: usize) -> Self {
        Self::from_ranges(std::iter::once(0..count))
    }

    /// The ranges may come in any order and overlap.
    pub fn from_ranges(ranges: impl IntoIterator<Item = Range<usize>>) -> Self {
        let mut words: Vec<u64> = Vec::new();
        for range in ranges.into_iter().filter(|range| !range.is_empty()) {
            let (first, last) = (range.start / 64, (range.end - 1) / 64);
            words.resize(words.len().max(last + 1), 0);
            let (head, tail) = (!0 << (range.start % 64), !0 >> (63 - (range.end - 1) % 64));
            if first == last {
                words[first] |= head & tail;
            } else {
                words[first] |= head;
                words[first + 1..last].fill(!0);
                words[last] |= tail;
            }
        }
        Self::from_words(0, &words)
    }

    /// The members may come in any order and repeat.
    pub fn from_members(members: &[u32]) -> Self {
        let first = members.iter().copied().min().unwrap_or(0) as usize / 64;
        let last = members.iter().copied().max().unwrap_or(0) as usize / 64;
        let mut words = vec![0; last + 1 - first];
        // Neighbours are joined first, or each store would wait for the one before it.
        for near in members.chunk_by(|a, b| a / 64 == b / 64) {
            let bits = near.iter().fold(0, |bits, member| bits | 1 << (member % 64));
            words[near[0] as usize / 64 - first] |= bits;
        }
        Self::from_words(first, &words)
    }

    /// The entities of `0..count` that pass the test.
    pub fn from_fn(count: usize, mut is_member: impl FnMut(usize) -> bool) -> Self {
        let word = |start: usize| {
            (start..count.min(start + 64))
                .fold(0, |word, entity| word | u64::from(is_member(entity)) << (entity - start))
        };
        let starts = stretches(0..count).flat_map(|stretch| stretch.step_by(64));
        Self::from_words(0, &starts.map(word).collect::<Vec<_>>())
    }

    /// Bit `b` of `words[w]` stands for entity `64 * (first_word + w) + b`.
    pub fn from_words(first_word: usize, words: &[u64]) -> Self {
        let Some(start) = words.iter().position(|&word| word != 0) else {
            return Self::default();
        };
        let end = words.iter().rposition(|&word| word != 0).map_or(start, |last| last + 1);
        checkpoint::pass(size_of_val(&words[start..end]));
        let len = words.iter().map(|word| word.count_ones() as usize).sum();
        Self { first_word: first_word + start, words: words[start..end].into(), len }
    }

    /// The arguments that [`from_words`](Self::from_words) takes.
    pub fn words(&self) -> (usize, &[u64]) {
        (self.first_word, &self.words)
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    pub fn bytes(&self) -> u64 {
        8 * self.words.len() as u64
    }

    #[inline]
    fn word(&self, position: usize) -> u64 {
        self.words.get(position.wrapping_sub(self.first_word)).copied().unwrap_or(0)
    }

    fn word_range(&self) -> Range<usize> {
        self.first_word..self.first_word + self.words.len()
    }

    #[inline]
    pub fn contains(&self, entity: usize) -> bool {
        self.word(entity / 64) >> (entity % 64) & 1 == 1
    }

    pub fn contains_all(&self, entities: Range<usize>) -> bool {
        self.seek(entities.clone(), false) == entities.end
    }

    /// The first of `entities` that is, or is not, a member; else the range's end.
    #[inline]
    fn seek(&self, entities: Range<usize>, member: bool) -> usize {
        let flip = if member { 0 } else { !0 };
        let mut at = entities.start;
        while at < entities.end {
            let rest = (self.word(at / 64) ^ flip) >> (at % 64);
            if rest != 0 {
                return entities.end.min(at + rest.trailing_zeros() as usize);
            }
            at = (at / 64 + 1) * 64;
        }
        entities.end
    }

    /// The runs of consecutive members among `entities`, in ascending order.
    pub fn runs_in(&self, entities: Range<usize>) -> impl Iterator<Item = Range<usize>> + '_ {
        let mut at = entities.start.max(64 * self.first_word);
        let end = entities.end.min(64 * self.word_range().end);
        std::iter::from_fn(move || {
            let start = self.seek(at..end, true);
            at = self.seek(start..end, false);
            (start < at).then_some(start..at)
        })
    }

    pub fn runs(&self) -> impl Iterator<Item = Range<usize>> + '_ {
        self.runs_in(0..usize::MAX)
    }

    /// The members in ascending order. A loop over them stops at the deadline.
    pub fn iter(&self) -> impl Iterator<Item = usize> + '_ {
        let span = 64 * self.first_word..64 * self.word_range().end;
        stretches(span).flat_map(|stretch| self.runs_in(stretch)).flatten()
    }

    /// The members that pass the test.
    pub fn filter(&self, test: impl Fn(usize) -> bool) -> Self {
        let kept = self.iter().filter(|&member| test(member));
        Self::from_members(&kept.map(|member| member as u32).collect::<Vec<_>>())
    }

    pub fn is_subset(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.words, &other.words)
            || self.len <= other.len
                && self.word_range().zip(&*self.words).all(|(at, word)| word & !other.word(at) == 0)
    }

    pub fn intersection(&self, other: &Self) -> Self {
        let (small, large) = if self.len <= other.len { (self, other) } else { (other, self) };
        if small.is_subset(large) { small.clone() } else { small.masked(|at| large.word(at)) }
    }

    pub fn difference(&self, other: &Self) -> Self {
        if self.is_subset(other) { Self::default() } else { self.masked(|at| !other.word(at)) }
    }

    pub fn union(&self, other: &Self) -> Self {
        Self::union_of([self, other])
    }

    /// Takes time in step with the sets' total size, however many they are.
    pub fn union_of<'a>(sets: impl IntoIterator<Item = &'a Self>) -> Self {
        let sets: Vec<&Self> = sets.into_iter().filter(|set| !set.is_empty()).collect();
        let Some(&largest) = sets.iter().max_by_key(|set| set.len) else {
            return Self::default();
        };
        if sets.iter().all(|set| set.is_subset(largest)) {
            return largest.clone();
        }
        let first = sets.iter().map(|set| set.first_word).min().unwrap_or(0);
        let end = sets.iter().map(|set| set.word_range().end).max().unwrap_or(0);
        let mut words = vec![0; end - first];
        for set in sets {
            let shared = words[set.first_word - first..].iter_mut().zip(&*set.words);
            shared.for_each(|(all, word)| *all |= word);
        }
        Self::from_words(first, &words)
    }

    fn masked(&self, mask: impl Fn(usize) -> u64) -> Self {
        let words = self.word_range().zip(&*self.words).map(|(at, word)| word & mask(at));
        Self::from_words(self.first_word, &words.collect::<Vec<_>>())
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn both(ranges: &[(usize, usize)]) -> (EntitySet, BTreeSet<usize>) {
        let ranges = ranges.iter().map(|&(start, length)| start..start + length);
        (EntitySet::from_ranges(ranges.clone()), ranges.flatten().collect())
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn agrees_with_an_ordered_set(
            a in prop::collection::vec((0..500usize, 0..140usize), 0..5),
            b in prop::collection::vec((0..500usize, 0..140usize), 0..5),
            window in (0..300usize, 300..700usize),
        ) {
            let ((a, plain_a), (b, plain_b)) = (both(&a), both(&b));
            prop_assert_eq!(a.len(), plain_a.len());
            prop_assert!(a.union(&b).iter().eq(plain_a.union(&plain_b).copied()));
            prop_assert!(a.intersection(&b).iter().eq(plain_a.intersection(&plain_b).copied()));
            prop_assert!(a.difference(&b).iter().eq(plain_a.difference(&plain_b).copied()));
            prop_assert_eq!(a.is_subset(&b), plain_a.is_subset(&plain_b));
            let window = window.0..window.1;
            prop_assert!(a.runs_in(window.clone()).flatten().eq(plain_a.range(window).copied()));
            prop_assert_eq!(&EntitySet::from_fn(700, |entity| plain_a.contains(&entity)), &a);
            let members: Vec<u32> = plain_a.iter().map(|&entity| entity as u32).collect();
            prop_assert_eq!(EntitySet::from_members(&members), a);
        }
    }
}
