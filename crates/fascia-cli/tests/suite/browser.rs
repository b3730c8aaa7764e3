//! The preview in headless Chromium. `cargo test -p fascia-cli -- --ignored` runs it.

use std::net::TcpStream;
use std::process::{Command, Stdio};

use fascia::Panel;
use fascia::testing::Harness;
use serde_json::{Value as Json, json};
use tungstenite::WebSocket;

use crate::common::{COUNTER, Project, centre, wait_until};
use crate::process::Process;
use crate::tab::connect;

const MARKUP: &str = "<img id=planted src=x>";

#[test]
#[ignore = "needs Chromium on the PATH"]
fn a_click_an_edit_and_an_error_show_in_a_real_browser() {
    let project = Project::new();
    let mut run = Process::start(&project, "run main.ron");
    let mut page = Page::open(&project, &run.address());
    let mut fresh = project.fresh("main.ron", Panel::default());
    page.expect_panel(&mut fresh);

    page.click(centre(&mut fresh, "more"));
    run.stdout.expect("raised");
    fresh.set("count", 1).unwrap();
    page.expect_panel(&mut fresh);
    page.expect("document.querySelector('[name=count]').value == '1'");
    page.expect_text("#log", "ms at 115200");

    project.write("main.ron", COUNTER.replace("Count", "Total"));
    fresh = project.fresh("main.ron", Panel::default());
    fresh.set("count", 1).unwrap();
    page.expect_panel(&mut fresh);

    let broken = format!("{MARKUP} {{cuont}}");
    project.write("main.ron", COUNTER.replace("Count {count}", &broken));
    page.expect_text("#problems", "main.ron:5:");
    page.expect_text("#problems pre", &broken);
    page.expect_panel(&mut fresh);

    page.enter("count", "many");
    page.expect_text("#refusal", "not JSON");
    page.enter("note", MARKUP);
    page.expect_text("#log", "planted");
    page.expect("!document.getElementById('planted')");

    project.write("main.ron", COUNTER);
    page.expect("!document.querySelector('.problem.error')");
    page.enter("note", "\"\"");
    page.evaluate("model.value = 'edip128'; model.dispatchEvent(new Event('change'))");
    fresh = project.fresh("main.ron", Panel::EDIP128);
    fresh.set("count", 1).unwrap();
    page.expect_panel(&mut fresh);
    page.click(centre(&mut fresh, "more"));
    fresh.set("count", 2).unwrap();
    page.expect_panel(&mut fresh);
    page.evaluate("document.activeElement.blur()");
    for key in ["ArrowDown", "Enter"] {
        for kind in ["rawKeyDown", "keyUp"] {
            page.call("Input.dispatchKeyEvent", json!({"type": kind, "key": key}));
        }
    }
    page.expect("document.querySelector('[name=count]').value == '3'");
    assert_eq!(page.complaints, [] as [Json; 0]);

    drop(run);
    page.expect_text("#link", "Stopped");
}

#[test]
#[ignore = "needs Chromium on the PATH"]
fn a_node_is_inspected_and_a_script_recorded_in_a_real_browser() {
    let project = Project::new();
    let mut run = Process::start(&project, "run main.ron");
    let mut page = Page::open(&project, &run.address());
    let mut fresh = project.fresh("main.ron", Panel::default());
    page.expect_panel(&mut fresh);
    let more = centre(&mut fresh, "more");

    page.evaluate("document.getElementById('inspect').click()");
    page.click(more);
    page.expect_text("#node", "main.ron:7:13");
    page.expect_text("#node", "bytes to draw");
    page.expect("document.querySelectorAll('#marks div').length == 2");
    page.evaluate("document.getElementById('inspect').click()");

    page.evaluate("record.click()");
    page.expect_text("#record", "Stop");
    for count in 1..=2 {
        page.click(more);
        fresh.set("count", count).unwrap();
        page.expect_panel(&mut fresh);
    }
    page.evaluate("record.click()");
    page.expect_text("#script", r#"ExpectText("label", "Count 2")"#);
    let script = page.evaluate("document.getElementById('script').textContent");
    project.write("test.ron", script.as_str().unwrap());
    let played = project.run("render main.ron --script test.ron -o test.png");
    assert_eq!(played.code, Some(0), "{played:?}");
    assert_eq!(project.read("test.png"), fresh.picture().to_png());

    page.evaluate("compare.value = 'edip128'; compare.dispatchEvent(new Event('change'))");
    page.expect("document.querySelector('#others canvas')?.width == 128");
    assert_eq!(page.complaints, [] as [Json; 0]);
}

/// A tab, driven through the DevTools protocol.
struct Page {
    socket: WebSocket<TcpStream>,
    session: Option<Json>,
    calls: u64,
    /// Exceptions, failed loads and breaches of the content security policy.
    complaints: Vec<Json>,
    browser: Process,
}

impl Page {
    fn open(project: &Project, address: &str) -> Self {
        let names = ["chromium", "chromium-browser", "google-chrome"];
        let exists = |name: &&str| Command::new(name).arg("--version").output().is_ok();
        let mut command = Command::new(names.into_iter().find(exists).expect("no Chromium"));
        command.args([
            "--headless",
            // The sandbox refuses to run as root, which CI is.
            "--no-sandbox",
            "--disable-gpu",
            "--disable-dev-shm-usage",
            "--disable-background-networking",
            "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
            "--no-proxy-server",
            "--remote-debugging-port=0",
            "--window-size=1280,800",
        ]);
        command.arg(format!(
            "--user-data-dir={}",
            project.path("profile").display()
        ));
        let mut browser = Process::spawn(command.arg("about:blank").stderr(Stdio::piped()));
        let line = browser.stderr.expect("DevTools listening on ws://");
        let mut page = Self {
            socket: connect(line.rsplit(' ').next().unwrap()),
            session: None,
            calls: 0,
            complaints: Vec::new(),
            browser,
        };
        let target = page.call("Target.createTarget", json!({"url": "about:blank"}));
        let target = json!({"targetId": target["targetId"], "flatten": true});
        page.session = Some(page.call("Target.attachToTarget", target)["sessionId"].take());
        page.call("Log.enable", json!({}));
        page.call("Runtime.enable", json!({}));
        page.call(
            "Page.navigate",
            json!({"url": format!("http://{address}/")}),
        );
        page
    }

    fn call(&mut self, method: &str, params: Json) -> Json {
        self.calls += 1;
        let mut call = json!({"id": self.calls, "method": method, "params": params});
        if let Some(session) = &self.session {
            call["sessionId"] = session.clone();
        }
        self.socket.send(call.to_string().into()).unwrap();
        loop {
            let bytes = self.socket.read().unwrap().into_data();
            let mut message: Json = serde_json::from_slice(&bytes).unwrap();
            if message["id"] == self.calls {
                return message["result"].take();
            }
            let is_error = message["params"]["entry"]["level"] == "error";
            if is_error || message["method"] == "Runtime.exceptionThrown" {
                self.complaints.push(message);
            }
        }
    }

    fn evaluate(&mut self, expression: &str) -> Json {
        let params = json!({"expression": expression, "returnByValue": true});
        self.call("Runtime.evaluate", params)["result"]["value"].take()
    }

    #[track_caller]
    fn expect(&mut self, condition: &str) {
        wait_until(condition, || self.evaluate(condition) == true);
    }

    #[track_caller]
    fn expect_text(&mut self, selector: &str, text: &str) {
        let text = json!(text);
        self.expect(&format!(
            "document.querySelector('{selector}').textContent.includes({text})"
        ));
    }

    /// Waits until the canvas has the very pixels of `fresh`, by a hash of them.
    #[track_caller]
    fn expect_panel(&mut self, fresh: &mut Harness) {
        let mix = |hash: i32, byte: &u8| hash.wrapping_mul(31).wrapping_add((*byte).into());
        let hash = fresh.picture().rgb().iter().fold(0, mix);
        self.expect(&format!(
            "panel.getContext('2d').getImageData(0, 0, panel.width, panel.height).data.reduce(
                (hash, byte, at) => at % 4 == 3 ? hash : (Math.imul(hash, 31) + byte) | 0, 0) == {hash}"
        ));
    }

    /// Clicks on a pixel of the panel with the mouse.
    fn click(&mut self, (x, y): (i32, i32)) {
        let point = self.evaluate(&format!(
            "(box => [box.x + {x}.5 * box.width / panel.width, box.y + {y}.5 * box.height / panel.height])
                (panel.getBoundingClientRect())"
        ));
        for kind in ["mousePressed", "mouseReleased"] {
            let (x, y) = (&point[0], &point[1]);
            let event = json!({"type": kind, "x": x, "y": y, "button": "left", "clickCount": 1});
            self.call("Input.dispatchMouseEvent", event);
        }
    }

    /// Types a state name's value, and presses Enter.
    fn enter(&mut self, name: &str, text: &str) {
        let field = format!("document.querySelector('[name={name}]')");
        self.evaluate(&format!("{field}.focus(); {field}.select()"));
        self.call("Input.insertText", json!({"text": text}));
        let key =
            json!({"type": "keyDown", "key": "Enter", "text": "\r", "windowsVirtualKeyCode": 13});
        self.call("Input.dispatchKeyEvent", key);
    }
}

/// A browser that is asked to close takes its helper processes with it.
impl Drop for Page {
    fn drop(&mut self) {
        let close = json!({"id": 0, "method": "Browser.close"}).to_string();
        if self.socket.send(close.into()).is_ok() {
            let _ = self.browser.child.wait();
        }
    }
}
