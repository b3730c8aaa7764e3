//! How much a document may hold. Past a limit, loading or evaluating gives an error.

/// The newest `format` of the files that this version reads.
pub const FORMAT: i64 = 1;
/// Bytes of a layout, theme, translation or script.
pub const TEXT_FILE_BYTES: usize = 16 << 20;
/// Bytes of a picture or a font.
pub const FILE_BYTES: usize = 32 << 20;
/// Bytes of all the files that one document reads.
pub const ALL_FILES_BYTES: usize = 256 << 20;
/// Bytes, roughly, of a document's expressions once its components are expanded.
pub const DOCUMENT_BYTES: usize = 128 << 20;
/// Files that one document reads.
pub const FILES: usize = 1_000;
/// Includes within includes, and themes that extend themes.
pub const FILE_DEPTH: usize = 32;
/// Nodes within nodes. A use of a component counts as one more.
pub const NODE_DEPTH: usize = 128;
/// Nodes of a document, once its components are expanded.
pub const NODES: usize = 100_000;
/// Levels of an expression.
pub const EXPRESSION_DEPTH: usize = 128;
/// Operations of an expression, once parameters are filled in.
pub const EXPRESSION_PARTS: usize = 10_000;
/// Steps of the rules in an expression, over all the items that they are applied to.
pub const EXPRESSION_STEPS: usize = 10_000_000;
/// Bytes of the text that an expression makes.
pub const TEXT_BYTES: usize = 64 << 10;
/// Lists and maps within one another in a value.
pub const VALUE_DEPTH: usize = 64;
/// Items of a value, counted through all its lists and maps. 64 bytes of text count as one.
pub const VALUE_PARTS: usize = 1_000_000;
/// Errors that one run reports.
pub const ERRORS: usize = 200;
