//! The compiler holds the layers between crates. This holds those within the engine.

use std::fs;
use std::path::{Path, PathBuf};

/// From the top down. What is not listed is below them all.
const ROOMS: [&str; 4] = ["ops", "steps", "compute", "geometry"];

fn files(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files(&path) } else { vec![path] }).collect()
}

#[test]
fn no_room_uses_one_above_it_and_no_operation_uses_those_of_another_folder() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut seen = 0;
    for path in files(&root).iter().filter(|path| path.extension().is_some_and(|own| own == "rs")) {
        let text = fs::read_to_string(path).unwrap();
        let floor = ROOMS.iter().position(|room| path.starts_with(root.join(room)));
        for above in &ROOMS[..floor.unwrap_or(ROOMS.len()).max(1)] {
            assert!(!text.contains(&format!("crate::{above}")), "{path:?} uses {above}");
        }
        if floor == Some(3) {
            let mut words = text.split(|letter: char| !letter.is_alphanumeric());
            assert!(words.all(|word| word != "Field"), "{path:?} knows of fields");
        }
        seen += usize::from(floor.is_some());
    }
    assert!(seen > ROOMS.len());
}
