//! Files that go out.

use crate::service::convert::{self, text};
use crate::service::{Job, Outgoing};
use crate::store::is_made_up_for;
use crate::v1;
use engine::concept::Concept;
use engine::error::{Result, refuse};
use formats::export::{Card, Content, ElementChoice, Export, Item, Version};

pub fn export_file(
    request: &v1::ExportFileRequest,
    outgoing: &Outgoing<v1::ExportFileResponse>,
    job: &Job,
) -> Result<()> {
    job.context().limits().check_name(&request.file_name)?;
    check_file_name(&request.file_name)?;
    let versions = [("MED", text(&request.med_version)), ("VTK", text(&request.vtk_version))];
    let version = |(of, number): (_, Option<_>)| Some(Version { of, number: number? });
    let export = Export {
        file_name: &request.file_name,
        format: super::format(request.format()),
        versions: versions.into_iter().filter_map(version).collect(),
        elements: convert::each("element", &request.elements, element)?,
        items: convert::each("item", &request.items, |item| self::item(job, item))?,
    };
    let wrap = |chunk| v1::ExportFileResponse { chunk: Some(chunk), warnings: Vec::new() };
    let cells =
        request.only_cells.is_some().then(|| convert::region(&request.only_cells)).transpose()?;
    super::deliver(job, outgoing, &request.server_folder, wrap, |sink| {
        export.write_cells(job.context(), cells.as_ref(), sink)
    })
}

fn element(element: &v1::DeckElement) -> Result<ElementChoice> {
    let region = element.region.is_some().then(|| convert::region(&element.region));
    Ok(ElementChoice { name: element.name.clone(), region: region.transpose()? })
}

fn card(card: v1::Card) -> Option<Card> {
    Some(match card {
        v1::Card::Unspecified => return None,
        v1::Card::Temperature => Card::Temperature,
        v1::Card::InitialTemperature => Card::InitialTemperature,
        v1::Card::Pressure => Card::Pressure,
        v1::Card::Force => Card::Force,
        v1::Card::Displacement => Card::Displacement,
        v1::Card::InitialStress => Card::InitialStress,
    })
}

fn item(job: &Job, item: &v1::ExportItem) -> Result<Item> {
    let stored_name = item.concept.as_ref().map(|input| input.name.clone()).unwrap_or_default();
    let content = match job.concept(&item.concept)? {
        Concept::Mesh(_) | Concept::Model(_) => Content::Mesh(job.mesh_of(&item.concept)?),
        Concept::Field(_) => Content::Field(job.input(&item.concept)?),
        Concept::Result(_) => Content::Result(job.input(&item.concept)?),
        other => refuse!(
            TypeMismatch,
            "{stored_name:?} is a {}, where a mesh, a field or a result is needed",
            other.kind()
        ),
    };
    item.names_in_file
        .iter()
        .chain([&item.name])
        .try_for_each(|name| job.context().limits().check_name(name))?;
    Ok(Item {
        content,
        has_made_up_name: is_made_up_for(job.concept(&item.concept)?.kind(), &stored_name),
        stored_name,
        name: text(&item.name).map(str::to_owned),
        field_names: item.field_names.clone(),
        names_in_file: item.names_in_file.clone(),
        steps: job.filter(&item.steps)?,
        components: item.components.clone(),
        part: item.part().try_into().ok(),
        card: card(item.card()),
        region: item.region.is_some().then(|| convert::region(&item.region)).transpose()?,
    })
}

/// Refuses a name that would take a client's file out of the folder that it is meant for.
pub fn check_file_name(name: &str) -> Result<()> {
    if ["", ".", ".."].contains(&name)
        || name.contains(['/', '\\'])
        || name.contains(char::is_control)
    {
        refuse!(
            InvalidArgument,
            "{name:?} is no name for a file: give one without folders or control characters"
        );
    }
    Ok(())
}
