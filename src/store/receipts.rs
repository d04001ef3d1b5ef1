//! The answers that a workspace remembers for retries.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::sync::Arc;

use super::record::Receipt;
use super::{Outcome, RequestId, StoreOptions, age};
use engine::error::{Result, refuse};

/// A scratch workspace keeps this many times fewer answers about deleted names, so that the
/// temporaries of a GUI neither push out the other answers nor add up in memory.
const SPENT_SHARE: usize = 10;

#[derive(Default)]
pub struct Receipts {
    by_id: BTreeMap<String, Arc<Receipt>>,
    /// By order of arrival.
    current: BTreeMap<u64, Arc<Receipt>>,
    /// The name that each of `current` is about.
    subjects: BTreeSet<(String, u64)>,
    spent: VecDeque<Arc<Receipt>>,
    arrivals: u64,
}

impl Receipts {
    pub fn find(&self, id: &str, options: &StoreOptions) -> Option<&Arc<Receipt>> {
        self.by_id.get(id).filter(|receipt| age(receipt.time) < options.request_id_age)
    }

    /// The first answer, if this is a retry.
    pub fn replay(&self, request: &RequestId, options: &StoreOptions) -> Result<Option<Outcome>> {
        let Some(receipt) = self.find(&request.id, options) else { return Ok(None) };
        if receipt.request.hash != request.hash {
            refuse!(
                InvalidArgument,
                "the request_id {:?} was used for another request. A retry must be the same \
                 request, and a new request needs a new id.",
                request.id
            );
        }
        Ok(Some(receipt.outcome.clone()))
    }

    pub fn add(&mut self, receipt: Arc<Receipt>, spent: bool) {
        self.by_id.insert(receipt.request.id.clone(), receipt.clone());
        if spent {
            return self.spent.push_back(receipt);
        }
        self.arrivals += 1;
        self.subjects.extend(subject(&receipt, self.arrivals));
        self.current.insert(self.arrivals, receipt);
    }

    /// Moves the answers about a deleted name among the spent ones.
    pub fn spend(&mut self, name: &str) {
        let about = (name.to_owned(), 0)..=(name.to_owned(), u64::MAX);
        for (_, arrival) in self.subjects.extract_if(about, |_| true) {
            self.spent.extend(self.current.remove(&arrival));
        }
    }

    pub fn expire(&mut self, options: &StoreOptions) {
        let old = |receipt: &Receipt| age(receipt.time) >= options.request_id_age;
        while let Some((_, first)) = self.current.first_key_value()
            && (self.current.len() > options.request_ids_kept || old(first))
            && let Some((arrival, receipt)) = self.current.pop_first()
        {
            subject(&receipt, arrival).map(|subject| self.subjects.remove(&subject));
            self.forget(&receipt);
        }
        while let Some(first) = self.spent.front()
            && (self.spent.len() > options.request_ids_kept.div_ceil(SPENT_SHARE) || old(first))
            && let Some(receipt) = self.spent.pop_front()
        {
            self.forget(&receipt);
        }
    }

    fn forget(&mut self, receipt: &Arc<Receipt>) {
        // An id that had expired may have been used again.
        let id = &receipt.request.id;
        if self.by_id.get(id).is_some_and(|known| Arc::ptr_eq(known, receipt)) {
            self.by_id.remove(id);
        }
    }

    /// Oldest first, without the spent ones.
    pub fn iter(&self) -> impl Iterator<Item = &Arc<Receipt>> {
        self.current.values()
    }

    pub fn len(&self) -> usize {
        self.by_id.len()
    }
}

fn subject(receipt: &Receipt, arrival: u64) -> Option<(String, u64)> {
    match &receipt.outcome {
        Outcome::Version { info, .. } => Some((info.id.key.name.clone(), arrival)),
        _ => None,
    }
}
