//! Reads the nodes and columns of one concept, and checks each. It blocks.

use std::sync::Arc;

use bytemuck::Pod;
use futures::{StreamExt, TryStreamExt};
use serde_json::Value;

use super::object::{CHUNK, IN_FLIGHT, Links, Node};
use super::registry::{Stored, Thing};
use super::{Archive, ObjectId, Slot};
use crate::store::Grant;
use crate::store::format::{Shared, malformed};
use engine::concept::{Buffer, BufferMut, Kind};
use engine::error::{Error, Result, refusal};

pub struct Reader<'a> {
    archive: &'a Arc<Archive>,
    grant: &'a Grant,
    /// Those of the node being read.
    links: Links,
}

impl<'a> Reader<'a> {
    pub(super) fn new(archive: &'a Arc<Archive>, grant: &'a Grant) -> Self {
        Self { archive, grant, links: Links::default() }
    }

    /// The node that a value of the one being read stands for.
    pub fn link(&self, value: &Value) -> Result<ObjectId> {
        value
            .as_u64()
            .and_then(|at| self.links.nodes.get(at as usize))
            .copied()
            .ok_or_else(malformed)
    }

    /// A concept that is loaded only when it is used.
    pub fn slot(&self, id: ObjectId, kind: Kind) -> Arc<Slot> {
        self.archive.slot(id, kind)
    }

    /// Something that concepts share. It is read unless it is in memory already.
    pub fn shared<T: Shared>(&self, id: ObjectId) -> Result<Arc<T>> {
        if let Some(known) = self.archive.registry.lock().loaded(&[id]) {
            return Ok(known);
        }
        let (value, reader) = self.nodes(&[id])?.pop().ok_or_else(malformed)?;
        let thing = Arc::new(T::load(&value, &reader)?);
        Ok(self.remember(thing, vec![id], Some(reader.links)))
    }

    /// The value of each node, with the reader of its links.
    pub fn nodes(&self, ids: &[ObjectId]) -> Result<Vec<(Value, Self)>> {
        let read = async |id: &ObjectId| {
            let bytes = self.archive.bucket.get(&id.path()).await?.unwrap_or_default();
            let Node { links, value } = Node::decode(*id, &bytes).map_err(|_| self.damaged(id))?;
            Ok((value, Self { links, ..*self }))
        };
        self.archive
            .block_on(futures::stream::iter(ids).map(read).buffered(IN_FLIGHT).try_collect())
    }

    /// A buffer of so many bytes, from the columns at `first` and after.
    pub fn buffer<T: Pod + Send + Sync>(&self, first: usize, bytes: usize) -> Result<Buffer<T>> {
        let ids = self.column_ids(first, bytes)?;
        if let Some(known) = self.archive.registry.lock().loaded::<BufferMut<T>>(ids) {
            return Ok(known.into());
        }
        self.grant.reserve(bytes as u64)?;
        let mut buffer = BufferMut::<T>::unfilled(bytes / size_of::<T>())?;
        self.read_columns(ids, bytemuck::cast_slice_mut(&mut buffer))?;
        Ok(self.remember(Arc::new(buffer), ids.to_vec(), None).into())
    }

    /// Copies so many bytes, from the columns at `first` and after, into a file.
    pub fn file(&self, first: usize, bytes: usize, file: &mut dyn std::io::Write) -> Result<()> {
        let mut chunk = vec![0; CHUNK.min(bytes)];
        for (id, start) in self.column_ids(first, bytes)?.iter().zip((0..).step_by(CHUNK)) {
            let chunk = &mut chunk[..CHUNK.min(bytes - start)];
            self.read_columns(&[*id], chunk)?;
            file.write_all(chunk).map_err(no_copy)?;
        }
        Ok(())
    }

    fn column_ids(&self, first: usize, bytes: usize) -> Result<&[ObjectId]> {
        let rest = self.links.columns.get(first..);
        rest.and_then(|rest| rest.get(..bytes.div_ceil(CHUNK))).ok_or_else(malformed)
    }

    fn read_columns(&self, ids: &[ObjectId], room: &mut [u8]) -> Result<()> {
        let read = async |id: &ObjectId, part: &mut [u8]| {
            let whole = self.archive.bucket.get_into(&id.path(), part).await?;
            if whole && blake3::hash(part) == id.hash { Ok(()) } else { Err(self.damaged(id)) }
        };
        let parts = futures::stream::iter(ids.iter().zip(room.chunks_mut(CHUNK)));
        self.archive.block_on(
            parts.map(|(id, part)| read(id, part)).buffer_unordered(IN_FLIGHT).try_collect(),
        )
    }

    /// Gives the thing that another request has loaded meanwhile, if there is one.
    fn remember<T: Send + Sync + 'static>(
        &self,
        thing: Arc<T>,
        ids: Vec<ObjectId>,
        links: Option<Links>,
    ) -> Arc<T> {
        let mut registry = self.archive.registry.lock();
        registry.loaded(&ids).unwrap_or_else(|| {
            registry.add(&(thing.clone() as Thing), Arc::new(Stored { ids, links }));
            thing.clone()
        })
    }

    fn damaged(&self, id: &ObjectId) -> Error {
        tracing::error!(object = id.path(), "stored data is damaged or missing");
        self.archive.registry.lock().distrust(id);
        id.damaged()
    }
}

pub fn no_copy(cause: std::io::Error) -> Error {
    refusal!(ResourceExhausted, "the server cannot write its copy of the file: {cause}")
}
