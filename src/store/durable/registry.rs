//! Which things in memory are which objects in the bucket.
//!
//! It makes a new version write only what changed, and concepts that shared a part share it
//! again when they are loaded. It keeps nothing alive.

use std::any::{Any, TypeId};
use std::sync::{Arc, Weak};

use foldhash::HashMap;

use super::ObjectId;
use super::object::Links;

pub type Thing = Arc<dyn Any + Send + Sync>;
type WeakThing = Weak<dyn Any + Send + Sync>;

/// What one thing is stored as.
pub struct Stored {
    /// Its node, or a buffer's columns.
    pub ids: Vec<ObjectId>,
    /// A node has them, and a buffer does not.
    pub links: Option<Links>,
}

#[derive(Default)]
pub struct Registry {
    /// The weak reference keeps the address from being used again.
    by_address: HashMap<usize, (WeakThing, Arc<Stored>)>,
    by_ids: HashMap<(TypeId, Vec<ObjectId>), WeakThing>,
    /// Each with a thing that leads to it.
    by_content: HashMap<blake3::Hash, (ObjectId, WeakThing)>,
    /// How many things there were after the last pruning.
    pruned_to: usize,
}

pub fn address<T: ?Sized>(thing: &Arc<T>) -> usize {
    Arc::as_ptr(thing).addr()
}

impl Registry {
    pub fn stored(&self, address: usize) -> Option<Arc<Stored>> {
        Some(self.by_address.get(&address)?.1.clone())
    }

    pub fn loaded<T: Any + Send + Sync>(&self, ids: &[ObjectId]) -> Option<Arc<T>> {
        self.by_ids.get(&(TypeId::of::<T>(), ids.to_vec()))?.upgrade()?.downcast().ok()
    }

    /// An object with this content, which is safe to use for as long as the thing lives.
    pub fn with_content(&self, hash: &blake3::Hash) -> Option<(ObjectId, Thing)> {
        let (id, thing) = self.by_content.get(hash)?;
        Some((*id, thing.upgrade()?))
    }

    /// Has the same content written again the next time, since this object is damaged.
    pub fn distrust(&mut self, id: &ObjectId) {
        self.by_content.remove(&id.hash);
    }

    pub fn add(&mut self, thing: &Thing, stored: Arc<Stored>) {
        if self.by_address.len() > 2 * self.pruned_to + 64 {
            self.prune();
        }
        let weak = Arc::downgrade(thing);
        // Not its nodes: a result links to fields that nobody has read, and so nobody has checked.
        let linked = stored.links.iter().flat_map(|links| &links.columns);
        for id in stored.ids.iter().chain(linked) {
            self.by_content.insert(id.hash, (*id, weak.clone()));
        }
        let known = self.by_ids.entry(((**thing).type_id(), stored.ids.clone()));
        let known = known.or_insert_with(|| weak.clone());
        if known.strong_count() == 0 {
            *known = weak.clone();
        }
        self.by_address.insert(address(thing), (weak, stored));
    }

    /// The nodes and the columns that things in memory are stored as.
    pub fn live(&mut self) -> Links {
        self.prune();
        let mut live = Links::default();
        for (_, stored) in self.by_address.values() {
            if stored.links.is_some() { &mut live.nodes } else { &mut live.columns }
                .extend(&stored.ids);
        }
        live
    }

    fn prune(&mut self) {
        self.by_address.retain(|_, (thing, _)| thing.strong_count() > 0);
        self.by_ids.retain(|_, thing| thing.strong_count() > 0);
        self.by_content.retain(|_, (_, thing)| thing.strong_count() > 0);
        self.pruned_to = self.by_address.len();
    }
}
