//! The latest version of each mesh.
//!
//! Every concept holds the head of its mesh, so the head outlives the mesh's name and its kept
//! versions for as long as anything is built on it.

use std::sync::{Arc, Weak};

use foldhash::HashMap;
use parking_lot::Mutex;
use uuid::Uuid;

use super::{Body, Info, Key};

/// A name, and the identity of a mesh that was published under it.
pub type HeadKey = (Key, Uuid);

#[derive(Default)]
pub struct Head(Mutex<Option<(Arc<Info>, Body)>>);

impl Head {
    pub fn latest(&self) -> Option<(Arc<Info>, Body)> {
        self.0.lock().clone()
    }

    /// Versions of a name only grow, so the order in which they are offered does not matter.
    /// The head of a nameless mesh stays with the first name that adopts it.
    pub fn offer(&self, info: &Arc<Info>, body: &Body) {
        let mut latest = self.0.lock();
        let newer = match &*latest {
            Some((known, _)) => known.id.key == info.id.key && known.id.version <= info.id.version,
            None => true,
        };
        if newer {
            *latest = Some((info.clone(), body.clone()));
        }
    }
}

#[derive(Default)]
pub struct Heads(Mutex<HashMap<HeadKey, Weak<Head>>>);

impl Heads {
    pub fn find(&self, key: &HeadKey) -> Option<Arc<Head>> {
        self.0.lock().get(key)?.upgrade()
    }

    pub fn find_or_add(&self, key: &HeadKey) -> Arc<Head> {
        let mut heads = self.0.lock();
        heads.get(key).and_then(Weak::upgrade).unwrap_or_else(|| {
            let head = Arc::default();
            heads.insert(key.clone(), Arc::downgrade(&head));
            head
        })
    }

    pub fn prune(&self) {
        self.0.lock().retain(|_, head| head.strong_count() > 0);
    }
}
