//! The editor's buffers and the files on disk, and which of them make one layout.

use std::collections::{BTreeMap, BTreeSet, HashMap, VecDeque};
use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock, Mutex, OnceLock, PoisonError};
use std::time::SystemTime;
use std::{fs, io};

use fascia_doc::tooling::{check_syntax, decode_verbatim};
use fascia_doc::{Disk, Files, limits};
use lsp_types::{Location, Uri};

use crate::grammar::Production;
use crate::text::Buffer;
use crate::tree::{self, LooseForm, LooseTree};
use crate::{index, uri};

/// How many entries of folders one search looks at.
const SEARCHED_ENTRIES: usize = 50_000;
/// How many folders, from a file's own upwards, may hold its layout without being in the workspace.
const FOLDERS_ABOVE: usize = 3;

/// One version of a file.
pub struct WorkspaceFile {
    pub path: PathBuf,
    pub text: Buffer,
    /// Its address and its version, if the editor has it open.
    pub buffer: Option<(Uri, i32)>,
    /// What an earlier version was, which it stays while a slip hides what it is now.
    former_shape: Option<Production>,
    tree: OnceLock<Option<LooseTree>>,
    links: Mutex<HashMap<Production, Vec<(PathBuf, Production)>>>,
}

/// A file, and what it holds as a whole.
pub type Member = (Arc<WorkspaceFile>, Production);

/// The files that make one layout: its root first, then all that it names, then its scripts.
pub type Project = Vec<Member>;

/// When a file was changed, and its length.
type Stamp = (Option<SystemTime>, u64);
type Cache = HashMap<PathBuf, (Stamp, Arc<WorkspaceFile>)>;

/// Cheap to clone.
#[derive(Clone, Default)]
pub struct Workspace {
    pub buffers: BTreeMap<PathBuf, Arc<WorkspaceFile>>,
    pub folders: Vec<PathBuf>,
    /// The RON files that the last search found.
    found: Arc<BTreeSet<PathBuf>>,
    saved: Arc<Mutex<Cache>>,
}

impl WorkspaceFile {
    pub fn new(path: PathBuf, text: String) -> Self {
        Self {
            path,
            text: Buffer::new(text),
            buffer: None,
            former_shape: None,
            tree: OnceLock::new(),
            links: Mutex::default(),
        }
    }

    /// The built-in themes.
    pub fn built_in() -> &'static [Arc<Self>] {
        static FILES: LazyLock<Vec<Arc<WorkspaceFile>>> = LazyLock::new(|| {
            let file = |(name, text): &(&str, &str)| {
                Arc::new(WorkspaceFile::new(name.into(), (*text).into()))
            };
            fascia_themes::THEMES.iter().map(file).collect()
        });
        &FILES
    }

    pub fn is_built_in(&self) -> bool {
        (Self::built_in().iter()).any(|file| std::ptr::eq(&**file, self))
    }

    pub fn tree(&self) -> Option<&LooseTree> {
        (self.tree.get_or_init(|| tree::parse(&self.text.tidy))).as_ref()
    }

    pub fn folder(&self) -> &Path {
        self.path.parent().unwrap_or(&self.path)
    }

    pub fn uri(&self) -> Option<Uri> {
        match &self.buffer {
            Some((uri, _)) => Some(uri.clone()),
            None if self.is_built_in() => None,
            None => uri::from_path(&self.path),
        }
    }

    pub fn location(&self, bytes: &std::ops::Range<usize>) -> Option<Location> {
        Some(Location::new(self.uri()?, self.text.range(bytes)))
    }

    /// The includes, themes and translations that it names.
    fn links(self: &Arc<Self>, shape: Production) -> Vec<(PathBuf, Production)> {
        let mut links = self.links.lock().unwrap_or_else(PoisonError::into_inner);
        let find = || index::links(self, shape);
        links.entry(shape).or_insert_with(find).clone()
    }

    fn shape(&self) -> Option<Production> {
        let is_broken = |_: &Production| check_syntax(&self.path, &self.text.tidy).is_err();
        (self.own_shape()).or_else(|| self.former_shape.filter(is_broken))
    }

    /// What it is, if its text alone shows that it is Fascia's. Others write `Ui(...)`, `Theme(...)`
    /// and lists too, so enough of the words within must be ours.
    fn own_shape(&self) -> Option<Production> {
        let (tree, text) = (self.tree()?, &*self.text.tidy);
        let is_ours = |shape: Production| {
            let record = &shape.records()[0];
            let keys = tree.items().iter().filter_map(|item| item.key.as_ref());
            let names = Vec::from_iter(keys.map(|key| key.name(text).0));
            let known = || record.fields.iter().map(|field| field.name);
            let is_near = |name: &&&str| fascia_doc::suggest(name, known()).ends_with('?');
            let has_screens = (tree.field(text, "screens"))
                .is_some_and(|screens| matches!(screens.form, LooseForm::Group(b'{', _)));
            let ours = names.iter().filter(is_near).count();
            match tree.name(text).0 {
                "" => shape == Production::Layout && has_screens && ours == names.len(),
                name if name != record.name => false,
                _ if names.is_empty() => tree.items().len() <= 1,
                _ => has_screens || ours * 2 > names.len(),
            }
        };
        let is_step = |item: &&tree::LooseItem| {
            let name = item.value.as_ref().map(|step| &text[step.word.clone()]);
            (Production::Steps.records().iter()).any(|step| Some(step.name) == name)
        };
        match &tree.form {
            LooseForm::Group(b'(', _) => [Production::Layout, Production::Theme]
                .into_iter()
                .find(|shape| is_ours(*shape)),
            LooseForm::Group(b'[', items) => {
                let is_script = items.iter().filter(is_step).count() * 2 > items.len()
                    || self.path.to_string_lossy().ends_with(".script.ron");
                is_script.then_some(Production::Steps)
            }
            _ => None,
        }
    }
}

impl Workspace {
    /// Takes a version of one of the editor's buffers.
    pub fn edit(&mut self, uri: Uri, version: i32, text: String) -> Option<()> {
        let path = uri::to_path(&uri)?;
        let file = WorkspaceFile {
            buffer: Some((uri, version)),
            former_shape: self.buffers.get(&path).and_then(|former| former.shape()),
            ..WorkspaceFile::new(path.clone(), text)
        };
        self.buffers.insert(path, file.into());
        Some(())
    }

    /// Looks for RON files in the workspace's folders, and near those that are open.
    pub fn search(&mut self) {
        let mut found = BTreeSet::new();
        for folder in &self.folders {
            found.extend(ron_files(folder, true));
        }
        let open = self.buffers.values();
        let near = open.flat_map(|file| file.folder().ancestors().take(FOLDERS_ABOVE));
        for folder in BTreeSet::from_iter(near) {
            found.extend(ron_files(folder, false));
        }
        self.found = found.into();
    }

    pub fn file(&self, path: &Path) -> Option<Arc<WorkspaceFile>> {
        if let Some(buffer) = self.buffers.get(path) {
            return Some(buffer.clone());
        }
        let metadata = fs::metadata(path).ok()?;
        let stamp = (metadata.modified().ok(), metadata.len());
        let mut saved = self.saved.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, file)) = saved.get(path).filter(|(known, _)| *known == stamp) {
            return Some(file.clone());
        }
        let bytes = (stamp.1 <= limits::TEXT_FILE_BYTES as u64).then(|| Disk.read(path))?;
        let bytes = bytes.ok()?;
        let text = decode_verbatim(&bytes).map_or(String::from_utf8_lossy(&bytes), |read| read.0);
        let file = Arc::new(WorkspaceFile::new(path.into(), text.into()));
        saved.insert(path.into(), (stamp, file.clone()));
        Some(file)
    }

    /// Every layout, and every theme and script that belongs to none.
    pub fn projects(&self) -> Vec<Project> {
        let paths = BTreeSet::from_iter(self.found.iter().chain(self.buffers.keys()));
        let files = paths.into_iter().filter_map(|path| self.file(path));
        let members = files.filter_map(|file| file.shape().map(|shape| (file, shape)));
        let (scripts, roots): (Vec<_>, Vec<_>) =
            members.partition(|member| member.1 == Production::Steps);
        // A file reaches more than any that it names, so those that are parts come after their roots.
        let mut candidates = Vec::from_iter(roots.into_iter().map(|root| self.reach(root)));
        candidates.sort_by_key(|project| std::cmp::Reverse(project.len()));
        let mut projects: Vec<Project> = Vec::new();
        for candidate in candidates {
            let root = &candidate[0].0.path;
            if !projects.iter().any(|project| holds(project, root)) {
                projects.push(candidate);
            }
        }
        for script in scripts {
            match layout_of(&script.0, &projects) {
                Some(index) => projects[index].push(script),
                None => projects.push(vec![script]),
            }
        }
        projects
    }

    /// The projects that a file is a member of. Other people's files have none.
    pub fn projects_of(&self, path: &Path) -> Vec<Project> {
        let mut projects = self.projects();
        projects.retain(|project| holds(project, path));
        projects
    }

    /// `root` and all that it names.
    fn reach(&self, root: Member) -> Project {
        let mut project = vec![root];
        let mut done = 0;
        while let Some((file, shape)) = project.get(done).cloned() {
            done += 1;
            for (path, shape) in file.links(shape) {
                if project.len() < limits::FILES && !holds(&project, &path) {
                    project.extend(self.file(&path).map(|file| (file, shape)));
                }
            }
        }
        project
    }
}

/// The disk as it would be with every buffer saved.
impl Files for Workspace {
    fn read(&self, path: &Path) -> io::Result<Arc<[u8]>> {
        match self.buffers.get(path) {
            Some(file) => Ok(file.text.written.as_bytes().into()),
            None => Disk.read(path),
        }
    }

    fn names_in(&self, folder: &Path) -> Vec<String> {
        Disk.names_in(folder)
    }
}

pub fn holds(project: &[Member], path: &Path) -> bool {
    project.iter().any(|(file, _)| file.path == path)
}

/// The layout of `a.script.ron` is `a.ron`. Any script's is the only layout in its folder.
fn layout_of(script: &WorkspaceFile, projects: &[Project]) -> Option<usize> {
    let namesake = script.path.with_extension("").with_extension("ron");
    let roots = || projects.iter().map(|project| &project[0]).enumerate();
    let layouts = || roots().filter(|(_, root)| root.1 == Production::Layout);
    let mut beside = layouts().filter(|(_, root)| root.0.folder() == script.folder());
    let only = beside.next().filter(|_| beside.next().is_none());
    let named = layouts().find(|(_, root)| root.0.path == namesake);
    named.or(only).map(|(index, _)| index)
}

/// The RON files in `folder`, and if `deep` in the folders beneath that hold sources.
fn ron_files(folder: &Path, deep: bool) -> Vec<PathBuf> {
    let (mut found, mut waiting) = (Vec::new(), VecDeque::from([folder.to_owned()]));
    let mut seen = 0;
    while let Some(folder) = waiting.pop_front().filter(|_| seen < SEARCHED_ENTRIES) {
        for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
            seen += 1;
            let name = entry.file_name().to_string_lossy().to_lowercase();
            if name.starts_with('.') || matches!(&*name, "target" | "node_modules") {
                continue;
            } else if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                waiting.extend(deep.then(|| entry.path()));
            } else if name.ends_with(".ron") {
                found.push(entry.path());
            }
        }
    }
    found
}

/// The layouts, themes, translations and scripts in and beneath `folder`, in order. Other RON files,
/// hidden folders, `target` and `node_modules` are left out.
pub fn files_in(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let absolute = folder.canonicalize()?;
    fs::read_dir(&absolute)?;
    let mut workspace = Workspace {
        folders: vec![absolute.clone()],
        ..Workspace::default()
    };
    workspace.search();
    let above = absolute.ancestors().take(FOLDERS_ABOVE);
    Arc::make_mut(&mut workspace.found).extend(above.flat_map(|above| ron_files(above, false)));
    let members = workspace.projects().into_iter().flatten();
    let inside = members.filter_map(|(file, _)| {
        let path = folder.join(file.path.strip_prefix(&absolute).ok()?);
        Some(path.strip_prefix(".").unwrap_or(&path).to_owned())
    });
    Ok(Vec::from_iter(BTreeSet::from_iter(inside)))
}
