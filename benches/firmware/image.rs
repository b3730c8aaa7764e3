//! Building a firmware, and reading its symbols.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::path::PathBuf;
use std::process::Command;

use fascia::Panel;

use crate::{Result, root};

const TARGET: &str = "thumbv7em-none-eabihf";
const FLASH_START: usize = 0x0800_0000;
pub const RAM_START: usize = 0x2000_0000;

/// A linked firmware.
pub struct Image {
    pub path: PathBuf,
    symbols: Vec<Symbol>,
}

pub struct Symbol {
    pub address: usize,
    pub size: usize,
    name: String,
}

impl Image {
    /// Builds the program `name` of the project in `folder`, with these variables in the environment.
    pub fn build(folder: &str, name: &str, panel: Panel, env: &[(&str, &str)]) -> Result<Self> {
        let products = root().join("target/firmware");
        let manifest = root().join(folder).join("Cargo.toml");
        // Its lock file follows a change in the dependencies of Fascia's crates.
        Command::new("cargo")
            .args(["update", "--quiet", "--workspace", "--manifest-path"])
            .arg(&manifest)
            .status()?;
        let status = Command::new(root().join(".ci/cross"))
            .args([TARGET, "build", "--quiet", "--release", "--manifest-path"])
            .arg(manifest)
            .args(["--bin", name, "--target-dir"])
            .arg(&products)
            .env("PANEL", panel.name())
            .envs(env.iter().copied())
            // These symbols name a generic function's types, which tell whose code it is.
            .env(
                "CARGO_TARGET_THUMBV7EM_NONE_EABIHF_RUSTFLAGS",
                "-Csymbol-mangling-version=v0",
            )
            .status()?;
        if !status.success() {
            return Err(format!("{folder} does not build for the {panel}").into());
        }
        let path = products.join(format!("{name}-{panel}.elf"));
        std::fs::copy(products.join(TARGET).join("release").join(name), &path)?;
        let table = (Command::new("nm").args(["--demangle", "--format=sysv"]))
            .arg(&path)
            .output()?;
        let table = String::from_utf8(table.stdout)?;
        let mut symbols = Vec::from_iter(table.lines().filter_map(Symbol::parse));
        symbols.sort_by_key(|symbol| (Reverse(symbol.size), symbol.address));
        // Functions with the same code share it.
        symbols.dedup_by(|a, b| a.size > 0 && (a.address, a.size) == (b.address, b.size));
        Ok(Self { path, symbols })
    }

    pub fn symbol(&self, name: &str) -> Result<&Symbol> {
        let found = self.symbols.iter().find(|symbol| symbol.name == name);
        Ok(found.ok_or(format!("the firmware has no symbol {name}"))?)
    }

    /// The bytes in flash: code, constants and the first values of the statics.
    pub fn flash(&self) -> Result<usize> {
        let data = self.symbol("__edata")?.address - self.symbol("__sdata")?.address;
        Ok(self.symbol("__sidata")?.address + data - FLASH_START)
    }

    /// The flash of each crate, the largest first. Inlined code counts for its caller.
    pub fn parts(&self) -> Vec<(&str, usize)> {
        let mut parts = BTreeMap::<_, usize>::new();
        for symbol in self.in_flash() {
            *parts.entry(symbol.owner()).or_default() += symbol.size;
        }
        let named = parts.values().sum();
        let rest = self.flash().unwrap_or(0).saturating_sub(named);
        parts.insert("the layout, texts and tables", rest);
        let mut parts = Vec::from_iter(parts);
        parts.sort_by_key(|(_, size)| Reverse(*size));
        parts
    }

    /// The parts, and then every symbol in flash.
    pub fn listing(&self) -> String {
        let parts = self.parts().into_iter();
        let parts = parts.map(|(name, size)| format!("{size:>7} {name}\n"));
        let symbols = (self.in_flash()).map(|symbol| {
            format!(
                "{:>7} {:<16} {}\n",
                symbol.size,
                symbol.owner(),
                symbol.name
            )
        });
        parts.chain(["\n".into()]).chain(symbols).collect()
    }

    fn in_flash(&self) -> impl Iterator<Item = &Symbol> {
        (self.symbols.iter()).filter(|symbol| symbol.size > 0 && symbol.address < RAM_START)
    }
}

impl Symbol {
    fn parse(line: &str) -> Option<Self> {
        let columns = Vec::from_iter(line.rsplitn(7, '|').map(str::trim));
        let [_, _, size, _, _, address, name] = columns[..] else {
            return None;
        };
        Some(Self {
            address: usize::from_str_radix(address, 16).ok()?,
            size: usize::from_str_radix(size, 16).unwrap_or(0),
            name: name.into(),
        })
    }

    /// The first crate in its name that is no library of containers.
    fn owner(&self) -> &str {
        const SHARED: [&str; 6] = [
            "core",
            "alloc",
            "hashbrown",
            "litemap",
            "slotmap",
            "fascia_portable",
        ];
        let paths = (self.name).split(|c: char| !(c.is_alphanumeric() || c == '_' || c == ':'));
        let mut crates = paths.filter_map(|path| Some(path.split_once("::")?.0));
        let own = crates.find(|name| !name.is_empty() && !SHARED.contains(name));
        own.unwrap_or("core and alloc")
    }
}
