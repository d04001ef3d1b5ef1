//! `TableService`: tables, their files, and their conversions to and from fields.

use std::ops::Range;

use crate::service::convert::{each, region, same_variants, text, tolerance};
use crate::service::handlers::file::{check_file_name, deliver};
use crate::service::handlers::function::interpolation;
use crate::service::{Job, Outgoing};
use crate::v1;
use engine::concept::table::{Cells, TableColumn};
use engine::concept::{Field, Table};
use engine::error::{Result, refuse};
use engine::formula::Function;
use engine::ops::table::create::{self, List};
use engine::ops::table::filter::{self, Condition, Operand, Test, View};
use engine::ops::table::join::Join;
use engine::ops::table::{add_column, from_field, summary, to_field, to_function, to_points};
use formats::table::{self as format, Format, Options, Rounding, Style};

/// Half of what stock clients accept in one answer.
const PAGE_BYTES: usize = 2 << 20;

same_variants!(v1::TableFormat, Format, "a format": Csv, Aster, Plain, Free);
same_variants!(v1::RowTest, Test, "a test":
    Equal, NotEqual, Less, AtMost, Greater, AtLeast, Empty, Filled, Maximum, Minimum,
    MaximumMagnitude, MinimumMagnitude, Matches);

pub fn create_table(request: &v1::CreateTableRequest, job: &Job) -> Result<Table> {
    let lists: Vec<List> = request.columns.iter().map(list).collect();
    let table = match job.optional::<Function>(&request.function)? {
        Some(function) => create::from_function(job.context(), &function, &lists)?,
        None => create::from_lists(job.context(), &lists)?,
    };
    Ok(titled(table, &request.output))
}

pub fn import_table(request: &v1::ImportTableRequest, job: &Job) -> Result<Table> {
    let options = Options {
        format: request.format().try_into().ok(),
        separator: text(&request.separator),
        number: (request.number > 0).then_some(request.number as usize),
        text_columns: &request.text_columns,
        rename_duplicates: request.rename_duplicates,
        holds_reals: false,
    };
    let context = job.context();
    let table = job
        .open_file(&request.file, &request.encoding)?
        .read_text(context, |text| format::read(context, text, &options))?;
    Ok(titled(table, &request.output))
}

pub fn import_points(request: &v1::ImportPointsRequest, job: &Job) -> Result<Field> {
    let options = Options {
        separator: text(&request.separator),
        text_columns: &request.text_columns,
        holds_reals: true,
        ..Options::default()
    };
    let context = job.context();
    job.open_file(&request.file, &request.encoding)?.read_text(context, |text| {
        let table = format::read(context, text, &options)?;
        to_points::to_points(context, &table, &request.coordinates, &request.columns)
    })
}

pub fn export_table(
    request: &v1::ExportTableRequest,
    replies: &Outgoing<v1::ExportTableResponse>,
    job: &Job,
) -> Result<()> {
    use v1::export_table_request::Rounding as Given;
    let ends_with = |suffix: &str| request.file_name.to_ascii_lowercase().ends_with(suffix);
    let is_csv = request.file_name.is_empty() || ends_with(".csv") || ends_with(".tsv");
    let format =
        request.format().try_into().unwrap_or(if is_csv { Format::Csv } else { Format::Aster });
    let (name, separator) = match format {
        Format::Csv => ("table.csv", if ends_with(".tsv") { "\t" } else { "," }),
        _ => ("table.txt", " "),
    };
    let name = text(&request.file_name).unwrap_or(name);
    check_file_name(name)?;
    let rounding = match request.rounding {
        None => Rounding::Exact,
        Some(Given::ScientificDecimals(count)) => Rounding::Scientific { decimals: count as usize },
        Some(Given::FixedDecimals(count)) => Rounding::Fixed { decimals: count as usize },
    };
    let style =
        Style { format, separator: text(&request.separator).unwrap_or(separator), rounding };
    let bytes = format::write(job.context(), &*job.input(&request.table)?, &style)?;
    let wrap = |chunk| v1::ExportTableResponse { chunk: Some(chunk), warnings: Vec::new() };
    deliver(job, replies, &request.server_folder, wrap, |sink| {
        let mut file = formats::sink::OutputFile::new(name, sink);
        file.write(&bytes[..])?;
        file.finish()
    })
}

pub fn read_table(request: &v1::ReadTableRequest, job: &Job) -> Result<v1::ReadTableResponse> {
    let table = job.input::<Table>(&request.table)?;
    let (first, row_count) = (request.first_row, table.row_count() as u64);
    if first > row_count {
        refuse!(InvalidArgument, "the table has {row_count} rows, so no row {first}");
    }
    let limit = if request.row_limit == 0 { u64::MAX } else { request.row_limit };
    let (mut rows, mut bytes) = (first as usize..first as usize, 0);
    while (rows.end as u64) < row_count.min(first.saturating_add(limit)) && bytes < PAGE_BYTES {
        let cell = |column: &TableColumn| 16 + column.cells.text(rows.end).map_or(0, str::len);
        bytes += table.columns.iter().map(cell).sum::<usize>();
        rows.end += 1;
    }
    let columns = table.columns.iter().map(|column| page(column, rows.clone())).collect();
    Ok(v1::ReadTableResponse {
        columns,
        next_row: rows.end as u64,
        row_count,
        title: table.title.clone(),
    })
}

pub fn filter_table(request: &v1::FilterTableRequest, job: &Job) -> Result<Table> {
    use v1::row_condition::Operand as Given;
    let conditions = each("condition", &request.conditions, |given| {
        Ok(Condition {
            column: &given.column,
            test: given.test().try_into().unwrap_or(Test::Equal),
            operand: given.operand.as_ref().map(|operand| match operand {
                Given::Number(number) => Operand::Number(*number),
                Given::Text(text) => Operand::Text(text),
            }),
            tolerance: tolerance(&given.tolerance)?.unwrap_or_default(),
        })
    })?;
    let view = View {
        conditions,
        sort_by: &request.sort_by,
        descending: request.descending,
        empty_first: request.empty_first,
        columns: &request.columns,
        new_names: request.new_names.iter().map(|(old, new)| (&old[..], &new[..])).collect(),
        drop_empty: request.drop_empty,
        constants: request.constants.iter().map(list).collect(),
    };
    Ok(titled(filter::filter(job.context(), &*job.input(&request.table)?, &view)?, &request.output))
}

pub fn add_column(request: &v1::AddColumnRequest, job: &Job) -> Result<Table> {
    let Some(column) = &request.column else {
        refuse!(InvalidArgument, "give the new column, or at least its name");
    };
    let table = job.input::<Table>(&request.table)?;
    let wider = match job.optional::<Function>(&request.function)? {
        Some(function) => {
            add_column::computed(job, &table, &list(column), &function, &request.arguments)?
        }
        None if request.arguments.is_empty() => add_column::given(job, &table, &list(column))?,
        None => refuse!(InvalidArgument, "arguments are for a function, and none is given"),
    };
    Ok(titled(wider, &request.output))
}

pub fn join_tables(request: &v1::JoinTablesRequest, job: &Job) -> Result<Table> {
    let join = Join {
        keys: &request.keys,
        only_merged: request.only_merged,
        key_decimals: request.key_decimals.map(|decimals| decimals as usize),
    };
    let joined = join.run(job, &*job.input(&request.table)?, &*job.input(&request.other)?)?;
    Ok(titled(joined, &request.output))
}

pub fn summarize_column(
    request: &v1::SummarizeColumnRequest,
    job: &Job,
) -> Result<v1::SummarizeColumnResponse> {
    let table = job.input::<Table>(&request.table)?;
    let summary::Summary { count, minimum, maximum, sum, sum_of_magnitudes } =
        summary::summarize(table.column(&request.column)?)?;
    Ok(v1::SummarizeColumnResponse { count, minimum, maximum, sum, sum_of_magnitudes })
}

pub fn table_to_function(request: &v1::TableToFunctionRequest, job: &Job) -> Result<Function> {
    let table = job.input::<Table>(&request.table)?;
    let (abscissa, ordinate) = (table.column(&request.abscissa)?, table.column(&request.ordinate)?);
    let points =
        to_function::points(job, abscissa, ordinate, interpolation(request.interpolation))?;
    Function::tabulated(text(&request.parameter).unwrap_or(&abscissa.name).to_owned(), points)
}

pub fn table_to_field(request: &v1::TableToFieldRequest, job: &Job) -> Result<Field> {
    let target = job.target(&request.target, None)?;
    to_field::extract(job.context(), &*job.input(&request.table)?, &target)
}

pub fn field_to_table(request: &v1::FieldToTableRequest, job: &Job) -> Result<Table> {
    let listing = from_field::Listing {
        region: region(&request.region)?,
        components: &request.components,
        mesh_names: request.mesh_names,
    };
    let subject = job.subject(&request.field, &request.field_name)?;
    let table = from_field::list(job, &subject, &job.filter(&request.steps)?, &listing)?;
    Ok(titled(table, &request.output))
}

fn list(v1::TableColumn { name, integers, reals, texts, rows }: &v1::TableColumn) -> List<'_> {
    List { name, integers, reals, texts, rows }
}

/// The output's title is also the one that the table's files have.
fn titled(table: Table, output: &Option<v1::Output>) -> Table {
    match output.as_ref().and_then(|output| text(&output.title)) {
        Some(title) => Table { title: title.to_owned(), ..table },
        None => table,
    }
}

fn page(column: &TableColumn, rows: Range<usize>) -> v1::TableColumn {
    fn filled<T: Clone>(cells: &[Option<T>]) -> Vec<T> {
        cells.iter().flatten().cloned().collect()
    }
    let mut page = v1::TableColumn { name: column.name.clone(), ..Default::default() };
    match &column.cells {
        Cells::Integers(cells) => page.integers = filled(&cells[rows.clone()]),
        Cells::Reals(cells) => page.reals = filled(&cells[rows.clone()]),
        Cells::Texts(cells) => page.texts = filled(&cells[rows.clone()]),
    }
    if !rows.clone().all(|row| column.cells.is_filled(row)) {
        page.rows = (0..)
            .zip(rows)
            .filter(|&(_, row)| column.cells.is_filled(row))
            .map(|(at, _)| at)
            .collect();
    }
    page
}
