//! A field's values at the points of a path, and the vectors and tensors among them.

use std::array::from_fn;
use std::collections::HashMap;

use crate::compute::sample::{Rule, sample};
use crate::concept::meaning::{Form, SYMMETRIC_SLOTS, Structure};
use crate::concept::{Column, EntitySet, Field, Places, Plane};
use crate::context::Context;
use crate::element::vector::{Vector, dot};
use crate::error::Result;
use crate::geometry::locate::Spot;

/// By rows. A vector is the first column.
pub type Matrix = [Vector; 3];

pub struct Samples {
    pub names: Vec<String>,
    /// `[component][point]`, with NaN where there is no value.
    pub values: Vec<Vec<f64>>,
}

impl Samples {
    pub fn from_fn(
        context: &dyn Context,
        columns: &[Column],
        count: usize,
        value: impl Fn(&Column, usize) -> f64,
    ) -> Result<Self> {
        let mut samples = Self { names: Vec::new(), values: Vec::new() };
        for column in columns {
            context.check()?;
            context.reserve((count * size_of::<f64>()) as u64)?;
            samples.names.push(column.name.clone());
            samples.values.push((0..count).map(|point| value(column, point)).collect());
        }
        Ok(samples)
    }

    pub fn at_spots(context: &dyn Context, field: &Field, spots: &[Option<Spot>]) -> Result<Self> {
        let places = Places::one_each(&EntitySet::full(spots.len()));
        let columns: Vec<&Column> = field.columns.iter().collect();
        let sampled = sample(context, field, &columns, (&places, spots), Rule::Probe)?;
        Self::from_fn(context, &sampled, spots.len(), |own, point| own.values.at(point, point))
    }

    pub fn at_nodes(context: &dyn Context, columns: &[Column], nodes: &[u32]) -> Result<Self> {
        let mut samples = Self { names: Vec::new(), values: Vec::new() };
        for column in columns {
            context.check()?;
            context.reserve((nodes.len() * size_of::<f64>()) as u64)?;
            let nodes = nodes.iter().map(|&node| node as usize);
            let value = |node| match column.present.contains(node) {
                true => column.values.at(node, node),
                false => f64::NAN,
            };
            samples.names.push(column.name.clone());
            samples.values.push(match &column.values {
                Plane::Dense(values) if column.present.len() == values.len() => {
                    let values = &values[..];
                    nodes.map(|node| values[node]).collect()
                }
                _ => nodes.map(value).collect(),
            });
        }
        Ok(samples)
    }

    pub fn rank_of(&self, name: &str) -> Option<usize> {
        self.names.iter().position(|own| own == name)
    }

    /// These of its components, in this order.
    pub fn pick(self, names: &[String]) -> Self {
        if names.is_empty() {
            return self;
        }
        let mut all: HashMap<String, Vec<f64>> = self.names.into_iter().zip(self.values).collect();
        let (names, values) = names.iter().filter_map(|name| all.remove_entry(name)).unzip();
        Self { names, values }
    }
}

/// Where a vector or a tensor is among samples.
pub struct Slots {
    form: Form,
    pub entries: Vec<Entry>,
}

pub struct Entry {
    /// Among the samples.
    pub rank: usize,
    pub row: usize,
    pub column: usize,
    /// What turns its values into the tensor's own.
    pub factor: f64,
}

impl Slots {
    pub fn new(samples: &Samples, structure: &Structure) -> Self {
        let entry = |(slot, name): (usize, &String)| {
            let (row, column) = match structure.form {
                Form::SymmetricTensor => SYMMETRIC_SLOTS[slot],
                Form::FullTensor => (slot / 3, slot % 3),
                _ => (slot, 0),
            };
            let is_shear = structure.is_tensor() && row != column;
            let factor = if is_shear { structure.shear_factor() } else { 1.0 };
            Some(Entry { rank: samples.rank_of(name)?, row, column, factor })
        };
        let entries = structure.components.iter().enumerate().filter_map(entry).collect();
        Self { form: structure.form, entries }
    }

    /// How many of its components a point has.
    pub fn held(&self, samples: &Samples, point: usize) -> usize {
        self.entries.iter().filter(|entry| !samples.values[entry.rank][point].is_nan()).count()
    }

    /// With 0 for all that is absent.
    pub fn read(&self, samples: &Samples, point: usize) -> Matrix {
        let mut matrix = [[0.0; 3]; 3];
        for &Entry { rank, row, column, factor } in &self.entries {
            let value = samples.values[rank][point];
            matrix[row][column] = if value.is_nan() { 0.0 } else { factor * value };
            if self.form == Form::SymmetricTensor {
                matrix[column][row] = matrix[row][column];
            }
        }
        matrix
    }

    /// Its components along these axes.
    pub fn read_along(&self, samples: &Samples, point: usize, axes: &Matrix) -> Matrix {
        let matrix = self.read(samples, point);
        let columns: Matrix = from_fn(|column| matrix.map(|row| row[column]));
        let half = axes.map(|axis| columns.map(|column| dot(axis, column)));
        if self.form == Form::Vector {
            half
        } else {
            half.map(|row| axes.map(|axis| dot(row, axis)))
        }
    }
}

/// XX YY ZZ XY XZ YZ of a tensor's symmetric part.
pub fn symmetric_part(matrix: &Matrix) -> [f64; 6] {
    SYMMETRIC_SLOTS.map(|(row, column)| matrix[row][column] / 2.0 + matrix[column][row] / 2.0)
}
