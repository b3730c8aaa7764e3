//! Starts an app from a saved state, saves it, and starts another from that.

use std::cell::RefCell;
use std::io;
use std::sync::{Arc, Mutex};

use fascia::persist::Store;
use fascia::transport::Transport;
use fascia::{App, Error, Event, Layout, Panel, Value};

const LAYOUT: &str = r#"Ui(
    state: {"target": 21.5, "room": "Hall", "log": [1], "pump": {"on": true, "limits": {"low": 1}},
            "note": None, "starts": 0},
    persist: ["target", "room", "log", "pump.limits", "note", "starts", "theme", "language"],
    screens: {"home": Text(text: "{room} {target:.1} {len(log)} {pump.limits.low}")},
)"#;

thread_local! {
    /// Making an app takes far longer than reading a saved state, so these two serve every input.
    static APPS: RefCell<[App; 2]> = RefCell::new([new_app(), new_app()]);
    static DEFAULTS: Value = new_app().get_all().unwrap();
}

#[derive(Clone)]
struct Memory(Arc<Mutex<Vec<u8>>>);

impl Store for Memory {
    fn load(&mut self) -> io::Result<Option<Vec<u8>>> {
        Ok(Some(self.0.lock().unwrap().clone()))
    }

    fn save(&mut self, content: &[u8]) -> io::Result<()> {
        *self.0.lock().unwrap() = content.into();
        Ok(())
    }

    fn set_aside(&mut self) -> io::Result<String> {
        Ok("nothing".into())
    }
}

struct NoPanel;

impl Transport for NoPanel {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        Ok(bytes.len())
    }

    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Ok(0)
    }
}

/// Any content starts an app, unless it is of a later format. What that app saves is read back
/// whole.
pub fn check(input: &[u8]) {
    let store = Memory(Arc::new(Mutex::new(input.into())));
    APPS.with_borrow_mut(|[first, second]| {
        if let Err(error) = restart(first, &store) {
            return assert!(error.to_string().contains("later version"), "{error}");
        }
        first.step();
        let starts = first.get::<Value>("starts").unwrap();
        let other = if starts == Value::from(1) { 2 } else { 1 };
        first.set("starts", other).unwrap();
        first.save().unwrap();

        restart(second, &store).unwrap();
        for event in second.step() {
            if let Event::Problem {
                error: Error::Store { message, .. },
                ..
            } = event
            {
                assert!(!message.contains("is damaged"), "{message}");
            }
        }
        assert_eq!(second.get_all::<Value>(), first.get_all::<Value>());
        assert_eq!(second.theme(), first.theme());
    });
}

fn new_app() -> App {
    App::with_transport(Layout::parse(LAYOUT).unwrap(), Panel::EDIP128, NoPanel).unwrap()
}

/// Goes back to the defaults, and takes what `store` holds.
fn restart(app: &mut App, store: &Memory) -> fascia::Result<()> {
    DEFAULTS.with(|defaults| app.set_all(defaults)).unwrap();
    app.set_theme("dark").unwrap();
    app.persist(store.clone())
}
