//! Showing all that a layout can show on one panel.

use std::collections::HashSet;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use fascia_display::{ItemId, Touch, TouchKind};
use fascia_doc::variants::Variants;
use fascia_doc::{Diagnostic, Diagnostics, Document, Key, Kind, Prop, Span};
use fascia_portable::prelude::*;

use super::super::drawn::RequestLog;
use super::Baker;
use crate::{MotionMode, Scene, Target};

/// The most variants of one screen that are shown.
const MOST_VARIANTS: usize = 1024;
/// How many shuffled variants are shown where the room that siblings leave can size a picture.
const SHUFFLES: u64 = 24;
/// The most controls of one screen that the keys go through.
const MOST_STOPS: usize = 64;
/// No time passes, so no timer runs.
const NOW: Duration = Duration::ZERO;

struct DryRun<'a> {
    scene: Scene,
    themes: Vec<&'a str>,
    /// The controls that have been operated, in each theme.
    operated: HashSet<(String, Span)>,
}

/// The scene afterwards, and what it asked of its media.
pub(super) fn run(
    baker: &mut Baker,
    variants: &Variants,
    target: &Target,
) -> Result<(Scene, RequestLog), Diagnostics> {
    let document = baker.document;
    let still = Target {
        motion: MotionMode::Skip,
        ..target.clone()
    };
    let mut dry_run = DryRun {
        scene: Scene::new(document.clone(), still)?,
        themes: document.themes().collect(),
        operated: HashSet::new(),
    };
    let log = Arc::new(Mutex::new(RequestLog::default()));
    if let Some(files) = &mut dry_run.scene.assets.drawn {
        files.log = Some(log.clone());
    }
    let languages = Vec::from_iter(document.languages());
    let is_stretched = variants.nodes().any(|forecast| {
        let is_share = |prop| {
            let mut sizes = forecast
                .get(prop)
                .into_iter()
                .flat_map(|sizes| sizes.texts());
            sizes.any(|size| size.ends_with('%'))
        };
        let has = |prop| forecast.get(prop).is_some();
        forecast.node.kind == Kind::Image
            || forecast.node.kind == Kind::Icon
                && (has(Prop::Grow) || is_share(Prop::Width) || is_share(Prop::Height))
    });
    let varied = match is_stretched || document.themes_read("language") {
        true => &languages[..],
        false => &languages[..1],
    };
    dry_run.show(document.clone(), &languages, &|_| true, false);
    let counts = Vec::from_iter((0..document.screens().count()).map(|it| variants.count(it)));
    for ((name, root), _) in (document.screens().zip(&counts)).filter(|(_, n)| **n > MOST_VARIANTS)
    {
        let message = format!(
            "the screen `{name}` has more than {MOST_VARIANTS} combinations of branches, pictures, sizes and fonts, so firmware may lack some of them"
        );
        baker.warn(Diagnostic::warning(&root.span, message).with_help("split it into several"));
    }
    for number in 0..counts.iter().copied().max().unwrap_or(0).min(MOST_VARIANTS) {
        let variant = variants.numbered(number).into();
        dry_run.show(variant, varied, &|screen| number < counts[screen], true);
    }
    for seed in (0..SHUFFLES).filter(|_| is_stretched) {
        let language = seed as usize % languages.len();
        let variant = variants.shuffled(seed).into();
        dry_run.show(variant, &languages[language..=language], &|_| true, false);
    }
    dry_run.scene.reload(document.clone())?;
    if let Some(files) = &mut dry_run.scene.assets.drawn {
        files.log = None;
    }
    let log = log.lock().map(|mut log| std::mem::take(&mut *log));
    Ok((dry_run.scene, log.unwrap_or_default()))
}

impl DryRun<'_> {
    /// Shows the screens whose index is `wanted`, in each theme and in these languages.
    fn show(
        &mut self,
        document: Arc<Document>,
        languages: &[&str],
        wanted: &dyn Fn(usize) -> bool,
        operates: bool,
    ) {
        // A variant that is too large to show here is too large in firmware.
        if self.scene.reload(document.clone()).is_err() {
            return;
        }
        let screens = document.screens().enumerate();
        for (_, (screen, _)) in screens.filter(|(index, _)| wanted(*index)) {
            for theme in self.themes.clone() {
                for language in languages {
                    let scene = &mut self.scene;
                    let chosen = scene.set_theme(theme).and(scene.set_language(language));
                    if chosen.and(scene.go(screen)).is_ok() {
                        scene.update(NOW);
                    }
                }
                if operates {
                    self.operate();
                }
            }
        }
    }

    /// Presses each control that is new, which shows its pressed look and opens its popup.
    fn operate(&mut self) {
        let mut stops = 0;
        while let Some((kind, span)) = self.next_control() {
            stops += 1;
            let live = Vec::from_iter(self.live_items(&span).take(2));
            for item in live {
                self.tap(item);
            }
            if kind == Kind::Input {
                // Through both cases of each layer.
                for name in ["shift", "symbols", "shift", "symbols", "shift", "symbols"] {
                    if let Some(key) = self.keyboard_key(name) {
                        self.tap(key);
                    }
                }
            }
            // Popups and pages would hide what the variant is there to show.
            if matches!(kind, Kind::Input | Kind::Dropdown | Kind::Tabs | Kind::List) {
                self.scene.start_over();
            }
        }
        if stops > 0 && self.scene.document().keys().is_some() {
            self.scene.start_over();
            for _ in 0..stops.min(MOST_STOPS) {
                for key in [Key::Ok, Key::Back, Key::Down] {
                    self.scene.key_down(key, NOW);
                    self.scene.key_up(key, NOW);
                }
            }
            self.scene.start_over();
        }
    }

    fn next_control(&mut self) -> Option<(Kind, Span)> {
        use Kind::*;
        let (scene, theme) = (&self.scene, self.scene.theme());
        let (_, kind, span) = scene.item_sources().find(|&(item, kind, span)| {
            let is_live = scene.list().get(item).is_some_and(|item| item.is_live());
            let is_control = matches!(
                kind,
                Button | Switch | Checkbox | Radio | Dropdown | Slider | Stepper | Input | Tabs
            );
            (is_live || is_control) && self.operated.insert((theme.into(), span.clone()))
        })?;
        Some((kind, span.clone()))
    }

    fn live_items(&self, span: &Span) -> impl Iterator<Item = ItemId> {
        let own = (self.scene.item_sources()).filter(move |(.., place)| *place == span);
        let is_live = |item: &ItemId| self.scene.list().get(*item).is_some_and(|it| it.is_live());
        own.map(|(item, ..)| item).filter(is_live)
    }

    fn keyboard_key(&self, name: &str) -> Option<ItemId> {
        let point = self.scene.find(&format!("keyboard/{name}"))?.rect.center();
        let list = self.scene.list();
        let is_hit = |id: &&ItemId| {
            (list.get(**id)).is_some_and(|item| item.is_live() && item.rect.contains(point))
        };
        list.order().iter().rfind(is_hit).copied()
    }

    fn tap(&mut self, item: ItemId) {
        for kind in [TouchKind::Press, TouchKind::Release] {
            self.scene.touch(Touch { item, kind }, NOW);
        }
    }
}
