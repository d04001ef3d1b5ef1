//! What each fuzz target does with its bytes. A refusal is a right answer; a panic, a hang,
//! runaway memory or an internal error is a finding.

use std::collections::BTreeMap;
use std::sync::{Arc, LazyLock};

use engine::concept::{Mesh, Numbering, Topology};
use engine::context::Standalone;
use engine::element::{CellType, Quantity};
use engine::error::{Reason, Result};
use engine::formula::{Binding, Function, Input, Program, Scratch};
use engine::limits::Limits;
use formats::export::{Content, Export, Item};
use formats::import::{Destination, Importer, ResultRequest};
use formats::table::{Format, Options};
use formats::{Source, text};

/// Three nodes in a row.
static MESH: LazyLock<Arc<Mesh>> = LazyLock::new(|| {
    let topology = Topology::new(3, [(CellType::Seg2, 2)], vec![0, 1, 1, 2].into());
    let axes = [vec![0.0, 1.0, 2.0], vec![0.0; 3], vec![0.0; 3]].map(Into::into);
    Arc::new(topology.and_then(|topology| Mesh::new(axes, topology)).expect("a valid mesh"))
});

static NUMBERING: LazyLock<Arc<Numbering>> = LazyLock::new(|| {
    Arc::new(numbering(&Standalone::default(), "1 DX\n2 DX\n3 DX\n").expect("a valid numbering"))
});

fn run<T>(work: impl FnOnce(&Standalone) -> Result<T>) {
    // What a server's memory budget would refuse, a limit refuses here.
    let limits = Limits { upload_bytes: 32 << 20, ..Limits::default() };
    if let Err(error) = work(&Standalone { limits, ..Standalone::default() }) {
        assert_ne!(error.reason, Reason::Internal, "{error}");
    }
}

/// Inspects a file, imports all of it, and writes that as VTU.
fn import(data: &[u8], series: &[Source]) {
    run(|context| {
        Importer::with(context, Source::inline("", data), series, |importer| {
            for name in importer.reader.mesh_names()? {
                importer.reader.outline(&name)?;
            }
            let mesh = Some(Arc::new(importer.mesh(None, false)?));
            let to = Destination { mesh, ..Destination::default() };
            let result = importer.result(&to, &ResultRequest::default())?;
            let items = vec![Item::whole("", Content::Result(Arc::new(result)))];
            let export = Export {
                file_name: "out.pvd",
                format: None,
                versions: Vec::new(),
                elements: Vec::new(),
                items,
            };
            export.write(context, &|_: &str, _, _| Ok(()))
        })
    });
}

pub fn mail(data: &[u8]) {
    import(data, &[]);
}

pub fn gmsh(data: &[u8]) {
    import(data, &[]);
}

/// A form feed parts a PVD, PVTU or VTM file from the files `0.vtu` and `1.vtu` that it lists.
pub fn vtu(data: &[u8]) {
    import(data, &[]);
    if let [list, first, second] = data.splitn(3, |&byte| byte == 0x0C).collect::<Vec<_>>()[..] {
        import(list, &[Source::inline("0.vtu", first), Source::inline("1.vtu", second)]);
    }
}

pub fn vtk_legacy(data: &[u8]) {
    import(data, &[]);
}

pub fn vtkhdf(data: &[u8]) {
    import(data, &[]);
}

pub fn stl(data: &[u8]) {
    import(data, &[]);
}

/// A form feed parts a deck from the file `0.inp` that it may include.
pub fn inp(data: &[u8]) {
    let mut files = data.splitn(2, |&byte| byte == 0x0C);
    let deck = files.next().unwrap_or_default();
    import(deck, &[Source::inline("0.inp", files.next().unwrap_or_default())]);
}

pub fn frd(data: &[u8]) {
    import(data, &[]);
}

/// Its values go on a cube with a shell and a beam, whose numbers are 1, 2 and 3.
pub fn dat(data: &[u8]) {
    const DECK: &str = "*NODE\n1,0,0,0\n2,1,0,0\n3,1,1,0\n4,0,1,0\n5,0,0,1\n6,1,0,1\n7,1,1,1\n8,0,1,1\n\
        *ELEMENT,TYPE=C3D8\n1,1,2,3,4,5,6,7,8\n*ELEMENT,TYPE=S4\n2,1,2,3,4\n*ELEMENT,TYPE=B32\n3,1,2,3\n";
    run(|context| {
        let deck = Source::inline("", DECK.as_bytes());
        let mesh = Importer::with(context, deck, &[], |importer| importer.mesh(None, false))?;
        let to = Destination { mesh: Some(Arc::new(mesh)), ..Destination::default() };
        Importer::with(context, Source::inline("", data), &[], |importer| {
            importer.result(&to, &ResultRequest::default())
        })
    });
}

pub fn med(data: &[u8]) {
    import(data, &[]);
}

pub fn exodus(data: &[u8]) {
    import(data, &[]);
}

/// A form feed parts an XDMF file from the file `0.h5` that it names.
pub fn xdmf(data: &[u8]) {
    match data.iter().position(|&byte| byte == 0x0C) {
        Some(end) => import(&data[..end], &[Source::inline("0.h5", &data[end + 1..])]),
        None => import(data, &[]),
    }
}

pub fn unv(data: &[u8]) {
    import(data, &[]);
}

pub fn formula(data: &[u8]) {
    run(|context| {
        let bindings = [("a", Binding::Number(2.0)), ("l", Binding::List(vec![1.0, -3.0].into()))];
        let mut bindings = BTreeMap::from(bindings.map(|(name, value)| (name.to_owned(), value)));
        let parameters = vec!["X".to_owned(), "Y".to_owned()];
        let callee =
            Function::formula("X / Y", parameters.clone(), BTreeMap::new(), &context.limits)?;
        bindings.insert("f".to_owned(), Binding::Function(callee));
        let function = Function::formula(
            &text::Decoder::new(context, "", None).text(data)?,
            parameters,
            bindings,
            &context.limits,
        )?;
        let program = Program::compile(&[function])?;
        let inputs = [Input::Values(&[1.5, 0.0, -1e300]), Input::Scalar(0.5)];
        let inputs = &inputs[..program.variables().len()];
        program
            .run(inputs, &mut [&mut [0.0; 3]], &mut Scratch::default())
            .map_err(|fault| fault.error)
    });
}

pub fn table(data: &[u8]) {
    for format in
        [None, Some(Format::Csv), Some(Format::Aster), Some(Format::Plain), Some(Format::Free)]
    {
        let options = Options { format, ..Options::default() };
        run(|context| {
            formats::table::read(
                context,
                &text::Decoder::new(context, "", None).text(data)?,
                &options,
            )
        });
    }
}

pub fn matrix_market(data: &[u8]) {
    run(|context| {
        formats::matrix_market::read(
            context,
            &text::Decoder::new(context, "", None).text(data)?,
            NUMBERING.clone(),
            None,
        )
    });
}

pub fn dofs(data: &[u8]) {
    run(|context| numbering(context, &text::Decoder::new(context, "", None).text(data)?));
}

fn numbering(context: &Standalone, text: &str) -> Result<Numbering> {
    formats::dofs::read(context, text, MESH.clone(), Quantity::named("DEPL_R")?)
}
