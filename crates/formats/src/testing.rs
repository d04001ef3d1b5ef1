//! What the tests of the formats share.

use std::sync::{Arc, Mutex};

use crate::Source;
use crate::export::{Content, Export, Item, Version};
use crate::import::{Destination, Importer, ResultRequest};
use engine::concept::{Field, Mesh, ResultSet};
use engine::context::Standalone;
use engine::error::Result;
use engine::warning::Code;

#[derive(Default)]
pub struct Bench(Standalone);

impl Bench {
    pub fn mesh(&self, file: impl AsRef<[u8]>) -> Mesh {
        let source = Source::inline("", file.as_ref());
        Importer::with(&self.0, source, &[], |importer| importer.mesh(None, false)).unwrap()
    }

    pub fn result(
        &self,
        file: impl AsRef<[u8]>,
        series: &[Source],
        to: &Destination,
    ) -> Result<ResultSet> {
        let source = Source::inline("", file.as_ref());
        Importer::with(&self.0, source, series, |importer| {
            importer.result(to, &ResultRequest::default())
        })
    }

    /// At the file's first step, on its own mesh.
    pub fn field(&self, file: impl AsRef<[u8]>, name: &str) -> Result<Arc<Field>> {
        let result = self.result(file, &[], &Destination::default())?;
        result.load(result.steps().next().unwrap(), name)
    }

    /// The bytes of the one file that is written. A field is named `f`.
    pub fn export(&self, content: Content, file_name: &str, versions: Vec<Version>) -> Vec<u8> {
        let item = Item::whole("f", content);
        let bytes = Mutex::new(Vec::new());
        let sink = |_: &str, chunk: Vec<u8>, _: bool| -> Result<()> {
            bytes.lock().unwrap().extend(chunk);
            Ok(())
        };
        Export { file_name, format: None, versions, elements: Vec::new(), items: vec![item] }
            .write(&self.0, &sink)
            .unwrap();
        bytes.into_inner().unwrap()
    }

    /// Those given since the last call.
    pub fn warnings(&self) -> Vec<Code> {
        self.0.warnings.lock().drain(..).map(|warning| warning.code).collect()
    }
}

/// Of its first component, at all its places.
pub fn values(field: &Field) -> Vec<f64> {
    let at = |place| field.columns[0].values.at(field.places().locate(place).0, place);
    (0..field.places().len()).map(at).collect()
}

/// Imports a file cut off at many places, and with seeded changes. Each may be refused, but
/// only as bad input.
pub fn cut_and_mutate(file: &[u8]) {
    let mut state = 0x2545_F491_4F6C_DD1D_u64;
    let mut random = |below: usize| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 33) as usize % below
    };
    for round in 0..1500 {
        let (mut changed, at) = (file.to_vec(), random(file.len()));
        match round % 4 {
            0 => changed.truncate(at),
            1 => changed[at] = random(256) as u8,
            2 => changed[at] = b"0123456789-. \n\0\x01\x02"[random(17)],
            _ => changed[at] = file[random(file.len())],
        }
        if let Err(error) = Bench::default().result(&changed, &[], &Destination::default()) {
            assert_ne!(error.reason, engine::error::Reason::Internal, "{error}");
        }
    }
}
