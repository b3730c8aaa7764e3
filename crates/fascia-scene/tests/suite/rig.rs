//! A scene on a virtual clock, whose display list is checked after every step.

use std::sync::Arc;
use std::time::Duration;

use fascia_display::{DisplayList, Item, ItemId, Plate, Point, Rect, Shape, Touch, TouchKind};
use fascia_doc::{Document, Value};
use fascia_panel::{FontId, Metrics, Model};
use fascia_scene::{NodeInfo, Scene, SceneEvent, Target};

pub struct Rig {
    pub scene: Scene,
    pub now: Duration,
}

pub fn target(panel: &str) -> Target {
    Target::new(Metrics::new(Model::find(panel).unwrap()))
}

pub fn document(source: &str) -> Arc<Document> {
    Arc::new(Document::parse(source).unwrap())
}

/// A layout of one screen.
pub fn source(state: &str, root: &str) -> String {
    format!("Ui(state: {{{state}}}, screens: {{\"main\": {root}}})")
}

impl Rig {
    pub fn new(state: &str, root: &str) -> Self {
        Self::on("unitfts028", &source(state, root))
    }

    pub fn on(panel: &str, source: &str) -> Self {
        Self::of(document(source), target(panel))
    }

    pub fn of(document: Arc<Document>, target: Target) -> Self {
        let mut rig = Self {
            scene: Scene::new(document, target).unwrap(),
            now: Duration::ZERO,
        };
        rig.wait(0);
        rig
    }

    pub fn wait(&mut self, milliseconds: u64) {
        self.now += Duration::from_millis(milliseconds);
        self.scene.update(self.now);
        verify(self.scene.list(), &self.scene.target().metrics);
    }

    pub fn set(&mut self, path: &str, value: impl Into<Value>) {
        self.scene.set(path, value.into()).unwrap();
        self.wait(0);
    }

    pub fn get(&self, path: &str) -> Value {
        self.scene.get(path).unwrap().clone()
    }

    pub fn find(&self, id: &str) -> NodeInfo {
        self.scene
            .find(id)
            .unwrap_or_else(|| panic!("no `{id}` among {:?}", self.scene.ids()))
    }

    /// The topmost live item under the middle of a node, as a panel would choose it.
    pub fn under(&self, id: &str) -> Option<ItemId> {
        self.at(self.find(id).rect.center())
    }

    pub fn at(&self, point: Point) -> Option<ItemId> {
        let hit = |(_, item): &(ItemId, &Item)| item.is_live() && item.rect.contains(point);
        Some(self.scene.list().iter().rev().find(hit)?.0)
    }

    pub fn touch(&mut self, item: ItemId, kind: TouchKind) {
        self.scene.touch(Touch { item, kind }, self.now);
        self.wait(0);
    }

    pub fn tap(&mut self, id: &str) {
        if let Some(item) = self.under(id) {
            self.touch(item, TouchKind::Press);
            self.touch(item, TouchKind::Release);
        }
    }

    pub fn texts(&self) -> String {
        self.scene.texts().join("|")
    }

    pub fn items(&self) -> Vec<Item> {
        self.scene
            .list()
            .iter()
            .map(|(_, item)| item.clone())
            .collect()
    }

    /// The item that shows this text.
    pub fn item(&self, text: &str) -> (ItemId, Item) {
        let says = |(_, item): &(ItemId, &Item)| match &item.shape {
            Shape::Text(shown) => shown.text == text,
            Shape::Button(button) => button.label == text,
            _ => false,
        };
        let (id, item) = self
            .scene
            .list()
            .iter()
            .find(says)
            .unwrap_or_else(|| panic!("no {text:?} in {}", self.texts()));
        (id, item.clone())
    }

    /// The events so far, in short.
    pub fn events(&mut self) -> String {
        let short = |event| match event {
            SceneEvent::Pressed { id } => format!("pressed {}", id.unwrap_or_default()),
            SceneEvent::Released { id } => format!("released {}", id.unwrap_or_default()),
            SceneEvent::LongPressed { id } => format!("held {}", id.unwrap_or_default()),
            SceneEvent::Changed { path, value, .. } => format!("{path}={value}"),
            SceneEvent::Emitted { name, .. } => name,
            SceneEvent::Hardware { request, .. } => format!("{request:?}"),
            other => format!("{other:?}"),
        };
        self.scene
            .take_events()
            .into_iter()
            .map(short)
            .collect::<Vec<_>>()
            .join(", ")
    }
}

/// Holds a display list to what its types promise.
fn verify(list: &DisplayList, metrics: &Metrics) {
    let mut ids = list.order().to_vec();
    ids.sort();
    ids.dedup();
    assert_eq!(ids.len(), list.order().len(), "an id repeats");
    assert_eq!(list.background().a, 255);
    for (_, item) in list.iter() {
        let rect = item.rect;
        let plate = |plate: &Plate| {
            i32::from(plate.radius) * 2 <= rect.width.min(rect.height)
                && plate.border.is_none_or(|border| border.width > 0)
        };
        let writable = |text: &str, font: FontId| {
            text.chars()
                .all(|c| !c.is_control() && metrics.font(font).has(c))
        };
        let sound = match &item.shape {
            Shape::Plate(own) => plate(own),
            Shape::Text(text) => {
                !text.text.is_empty()
                    && writable(&text.text, text.font)
                    && rect.height == i32::from(metrics.font(text.font).height)
                    && text
                        .fields
                        .iter()
                        .all(|field| text.text.get(field.range.clone()).is_some())
            }
            Shape::Bar(bar) => {
                bar.min < bar.max && (bar.min..=bar.max).contains(&bar.value) && plate(&bar.track)
            }
            Shape::Gauge(gauge) => {
                gauge.min < gauge.max
                    && (gauge.min..=gauge.max).contains(&gauge.value)
                    && rect.width == rect.height
            }
            Shape::Button(button) => {
                writable(&button.label, button.font)
                    && plate(&button.up.plate)
                    && button.up.plate.radius == button.down.plate.radius
            }
            Shape::Picture(picture) => {
                (rect.width, rect.height) == (picture.width().into(), picture.height().into())
            }
            _ => true,
        };
        let placed = !rect.is_empty()
            && Rect::from_edges(-8000, -8000, 8000, 8000).covers(rect)
            && (rect.intersects(list.screen()) || !item.motions.is_empty() || item.parked);
        assert!(sound && placed && item.opacity <= 100, "{item:?}");
    }
}
