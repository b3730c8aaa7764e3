//! The files that stand for released programs and data are never edited.

use std::fs;
use std::path::Path;

/// An FNV-1a hash of the names and the content of a file, or of all in a folder.
fn digest(path: &Path) -> u64 {
    let mut bytes = path.file_name().unwrap().as_encoded_bytes().to_vec();
    if path.is_dir() {
        let entries = fs::read_dir(path).unwrap().map(|entry| entry.unwrap());
        // Hidden files are the system's or an editor's, and a manifest follows the workspace.
        let frozen = entries.filter(|entry| {
            let name = entry.file_name();
            !name.as_encoded_bytes().starts_with(b".") && name != "Cargo.toml"
        });
        let sum = frozen.fold(0_u64, |sum, entry| sum.wrapping_add(digest(&entry.path())));
        bytes.extend(sum.to_le_bytes());
    } else {
        bytes.extend(fs::read(path).unwrap());
    }
    let step = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3);
    bytes.into_iter().fold(0xCBF2_9CE4_8422_2325, step)
}

#[test]
fn the_released_files_are_as_they_were() {
    for (folder, expected) in [
        ("1", 0x8820_7C0F_DE57_DC52),
        ("1-examples/examples", 0xFEF7_B5DF_AA54_72C3),
        ("1-examples/layouts", 0x1461_E0DB_39CC_FF30),
        ("1-examples/starter", 0x22F2_8994_0E7C_BD1B),
        ("2", 0x139D_A82B_E851_DAE5),
    ] {
        let found = digest(&Path::new("tests/frozen").join(folder));
        assert_eq!(found, expected, "tests/frozen/{folder} has been edited");
    }
}
