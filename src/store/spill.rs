//! A private server's way with results that outgrow its memory: their values go to temporary files.
//!
//! Nothing here outlives the process, so unlike a durable object a file is neither hashed nor synced.

use std::fmt;
use std::fs::File;
use std::io::{self, Write};
use std::os::unix::fs::FileExt;
use std::sync::atomic::AtomicU64;
use std::sync::{Arc, Weak, mpsc};

use foldhash::HashMap;
use parking_lot::Mutex;
use tempfile::TempPath;

use super::Budget;
use super::cache::Evict;
use engine::concept::result::FieldSource;
use engine::concept::{Buffer, BufferMut, Field, Plane, StoredField, Summary};
use engine::error::{Error, Result, refusal};
use engine::tasks;

/// A smaller field takes about as much memory without its values.
const SMALLEST: u64 = 4 << 10;
/// The values that one task reads.
const BLOCK: usize = 1 << 18;

pub struct Spill {
    budget: Arc<Budget>,
    /// By the address of the field that they were made for, which may be in many results.
    slots: Mutex<HashMap<usize, Weak<Slot>>>,
    /// To the thread that writes while requests compute.
    leaving: mpsc::SyncSender<Weak<Slot>>,
}

impl Spill {
    pub fn start(budget: Arc<Budget>) -> Result<Arc<Self>> {
        let (leaving, queue) = mpsc::sync_channel::<Weak<Slot>>(1);
        let write =
            move || queue.iter().filter_map(|slot| slot.upgrade()).for_each(|it| it.evict());
        let started = std::thread::Builder::new().name("spill".to_owned()).spawn(write);
        started.map_err(|cause| refusal!(ResourceExhausted, "cannot start a thread: {cause}"))?;
        Ok(Arc::new(Self { budget, slots: Mutex::default(), leaving }))
    }

    /// Takes a field of a result. It stays in memory while there is plenty. It may block.
    pub fn keep(self: &Arc<Self>, field: Arc<Field>) -> StoredField {
        let resident = StoredField::resident(field.clone());
        if field.bytes() < SMALLEST
            || !field.columns.iter().flat_map(|it| it.planes()).any(is_dense)
        {
            return resident;
        }
        let address = Arc::as_ptr(&field).addr();
        let mut slots = self.slots.lock();
        if let Some(source) = slots.get(&address).and_then(Weak::upgrade) {
            return StoredField { source, ..resident };
        }
        let slot = Arc::new_cyclic(|this| Slot {
            spill: self.clone(),
            original: Arc::downgrade(&field),
            in_use: Arc::downgrade(&field).into(),
            place: Place::Memory(field).into(),
            writing: Mutex::default(),
            ticket: 0.into(),
            this: this.clone(),
        });
        slots.insert(address, Arc::downgrade(&slot));
        drop(slots);
        slot.touch();
        // Earlier steps stay, since work on a result starts with those.
        if !self.budget.has_plenty() && self.leaving.try_send(Arc::downgrade(&slot)).is_err() {
            // The other thread is behind.
            slot.evict();
        }
        StoredField { source: slot, ..resident }
    }
}

fn is_dense(plane: &Plane) -> bool {
    matches!(plane, Plane::Dense(_))
}

struct Slot {
    spill: Arc<Spill>,
    /// It keeps the address from being used again.
    original: Weak<Field>,
    /// The field, for as long as anything holds it.
    in_use: Mutex<Weak<Field>>,
    place: Mutex<Place>,
    writing: Mutex<()>,
    ticket: AtomicU64,
    this: Weak<Self>,
}

#[derive(Clone)]
enum Place {
    Memory(Arc<Field>),
    Disk(Arc<Written>),
}

impl Slot {
    fn touch(&self) {
        self.spill.budget.cache.touch(&self.ticket, self.this.clone());
    }
}

impl Evict for Slot {
    fn evict(&self) {
        let _turn = self.writing.lock();
        let Place::Memory(field) = self.place.lock().clone() else { return };
        let cache = &self.spill.budget.cache;
        match Written::new(&field) {
            Ok(written) => {
                *self.place.lock() = Place::Disk(Arc::new(written));
                cache.remove(&self.ticket);
                *cache.trouble.lock() = None;
            }
            Err(cause) => *cache.trouble.lock() = Some(cause.kind()),
        }
    }
}

impl FieldSource for Slot {
    fn load(&self) -> Result<Arc<Field>> {
        let place = self.place.lock().clone();
        let written = match place {
            Place::Memory(field) => {
                self.touch();
                return Ok(field);
            }
            Place::Disk(written) => written,
        };
        if let Some(field) = self.in_use.lock().upgrade() {
            return Ok(field);
        }
        // It is not kept: the system's own cache of files does that.
        let field = Arc::new(written.read()?);
        *self.in_use.lock() = Arc::downgrade(&field);
        Ok(field)
    }

    fn is_resident(&self) -> bool {
        let is_in_memory = matches!(*self.place.lock(), Place::Memory(_));
        is_in_memory && self.spill.budget.has_plenty()
    }
}

impl Drop for Slot {
    fn drop(&mut self) {
        self.spill.budget.cache.remove(&self.ticket);
        let (address, mut slots) = (self.original.as_ptr().addr(), self.spill.slots.lock());
        if slots.get(&address).is_some_and(|known| known.strong_count() == 0) {
            slots.remove(&address);
        }
    }
}

impl fmt::Debug for Slot {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a field that may spill")
    }
}

/// A field whose dense planes are in a file, one after another.
struct Written {
    /// With an empty buffer for each of them.
    hollow: Field,
    file: TempPath,
}

impl Written {
    /// It passes no checkpoint, since it runs when memory is full.
    fn new(field: &Field) -> io::Result<Self> {
        let mut file = formats::spool::new_file()?;
        let write = |values: &Buffer<f64>| {
            file.as_file_mut().write_all(bytemuck::cast_slice(values))?;
            Ok::<_, io::Error>(Buffer::empty())
        };
        let hollow = with_planes(field, write)?;
        Ok(Self { hollow, file: file.into_temp_path() })
    }

    fn read(&self) -> Result<Field> {
        let file = File::open(&self.file).map_err(lost)?;
        let mut start = 0;
        with_planes(&self.hollow, |_| {
            let mut values = BufferMut::<f64>::unfilled(self.hollow.places().len())?;
            let offsets = (start..).step_by(BLOCK * size_of::<f64>());
            start += size_of_val(&values[..]) as u64;
            let read = |(block, offset): (&mut [f64], u64)| {
                file.read_exact_at(bytemuck::cast_slice_mut(block), offset)
            };
            let outcomes = tasks::map(values.chunks_mut(BLOCK).zip(offsets).collect(), read);
            outcomes.into_iter().collect::<io::Result<()>>().map_err(lost)?;
            Ok(values.freeze())
        })
    }
}

/// The same field with other buffers in its dense planes.
fn with_planes<E>(
    field: &Field,
    mut replace: impl FnMut(&Buffer<f64>) -> Result<Buffer<f64>, E>,
) -> Result<Field, E> {
    let mut columns = field.columns.to_vec();
    for column in &mut columns {
        for plane in std::iter::once(&mut column.values).chain(&mut column.imaginary) {
            if let Plane::Dense(values) = plane {
                *values = replace(values)?;
            }
        }
    }
    Ok(Field { columns: columns.into(), ..field.clone() })
}

fn lost(cause: io::Error) -> Error {
    refusal!(DataLoss, "a field of the result is lost from the temporary folder: {}", cause.kind())
}
