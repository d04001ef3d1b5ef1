//! Fields from a client's numbers.

use super::wire::Reader;
use crate::service::convert::each;
use crate::service::{Incoming, Job};
use crate::v1;
use engine::concept::Field;
use engine::element::Scalar;
use engine::error::{Result, refuse};
use engine::ops::field::given::{Given, Order};

fn given<'a>(
    target: &Option<v1::Target>,
    template: &Option<v1::Ref>,
    job: &'a Job,
) -> Result<Given<'a>> {
    let template = job.optional::<Field>(template)?;
    let names_model = target.as_ref().is_some_and(|target| target.model.is_some());
    let mut target = job.target(target, template.as_deref())?;
    if !names_model {
        target.model = None;
    }
    Given::new(job.context(), target, template.as_deref())
}

pub fn create_field(request: &v1::CreateFieldRequest, job: &Job) -> Result<Field> {
    let mut given = given(&request.target, &request.template, job)?;
    if let Some(stored) = &request.stored {
        if !request.columns.is_empty() || request.sub_points > 0 {
            refuse!(InvalidArgument, "give the values either inline or as a stored stream");
        }
        return read(&stored.header, given, Reader::of_file(job, &stored.file)?, job);
    }
    if request.sub_points > 0 {
        given.set_sub_points(|_| request.sub_points)?;
    }
    each("column", &request.columns, |column| {
        let order = match &column.entities[..] {
            [] => given.usual_order(),
            listed => given.order(listed.to_vec().into())?,
        };
        let (count, imaginary) = (column.values.len(), column.imaginary.len());
        if imaginary != if given.scalar() == Scalar::Complex { count } else { 0 } {
            let scalar = given.scalar();
            refuse!(InvalidArgument, "{imaginary} imaginary parts for {count} {scalar} values");
        }
        let mut numbers = column.values.iter().chain(&column.imaginary);
        given.add(&column.component, &order, count as u64, &mut |slots| {
            slots.iter_mut().zip(&mut numbers).for_each(|(slot, number)| *slot = *number);
            Ok(())
        })
    })?;
    given.finish()
}

pub fn upload_field(
    request: &v1::UploadFieldRequest,
    rest: Incoming<v1::UploadFieldRequest>,
    job: &Job,
) -> Result<Field> {
    let reader = Reader::of_stream(job, request, rest, |message| &mut message.data);
    read(&request.header, given(&request.target, &request.template, job)?, reader, job)
}

fn read(
    header: &Option<v1::FieldHeader>,
    mut given: Given,
    mut reader: Reader,
    job: &Job,
) -> Result<Field> {
    let Some(header) = header else { refuse!(InvalidArgument, "the upload needs a header") };
    let count = header.entity_count;
    job.context().limits().check_entities("the number of nodes or cells", count)?;
    let value_bytes = if given.scalar() == Scalar::Complex { 16 } else { 8 };
    let listed_bytes = 4 * u64::from(header.ids_listed) + 8 * u64::from(header.counts_listed);
    let columns = header.columns.iter();
    let arrays =
        columns.flat_map(|c| [(count, u64::from(c.partial)), (c.value_count, value_bytes)]);
    reader.announce(arrays.chain([(count, listed_bytes)]))?;

    let order = match header.ids_listed {
        true => given.order(reader.array(count)?)?,
        false => given.usual_order(),
    };
    read_counts(header, &order, &mut given, &mut reader)?;
    for column in &header.columns {
        let mut order = order.clone();
        if column.partial {
            given.check_entity_count(&order, count)?;
            order = order.keep(&reader.array(count)?).map_err(|e| e.within(&column.component))?;
        }
        given
            .add(&column.component, &order, column.value_count, &mut |slots| reader.fill(slots))?;
    }
    reader.finish()?;
    given.finish()
}

fn read_counts(
    header: &v1::FieldHeader,
    order: &Order,
    given: &mut Given,
    reader: &mut Reader,
) -> Result<()> {
    let count = header.entity_count;
    if count > 0 || header.counts_listed {
        given.check_entity_count(order, count)?;
    }
    if header.counts_listed {
        if header.points > 0 || header.sub_points > 0 {
            refuse!(InvalidArgument, "with counts_listed, leave points and sub_points out");
        }
        let (points, sub_points) = (reader.array::<u32>(count)?, reader.array::<u32>(count)?);
        given.check_points(order, points.iter().copied())?;
        return given.list_sub_points(order, &sub_points);
    }
    if header.points > 0 {
        given.check_points(order, std::iter::repeat(header.points))?;
    }
    if header.sub_points > 0 {
        given.set_sub_points(|_| header.sub_points)?;
    }
    Ok(())
}
