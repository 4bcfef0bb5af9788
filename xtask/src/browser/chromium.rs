//! One tab of headless Chromium, driven by the DevTools protocol over a pipe.

use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;
use std::{env, fs, thread};

use anyhow::{Context, Result, ensure};
use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::{Value, json};

const PATIENCE: Duration = Duration::from_secs(120);

/// Chromium talks on descriptors 3 and 4. As root, it starts only without its sandbox.
const LAUNCH: &str = r#"
[ "$(id -u)" = 0 ] && set -- "$@" --no-sandbox
exec "$0" "$@" 3<&0 4>&1 </dev/null >&2"#;

const FLAGS: &str = "--headless --remote-debugging-pipe --disable-gpu --disable-quic \
    --no-first-run --disable-background-networking --disable-component-update --disable-sync";

pub(super) struct Tab {
    browser: Child,
    commands: ChildStdin,
    messages: Receiver<Value>,
    session: Option<Value>,
    sent: u64,
    /// What the browser has reported unasked since the page was opened.
    events: Vec<Value>,
}

impl Tab {
    pub(super) fn start(folder: &Path) -> Result<Self> {
        let log = folder.join("chromium.log");
        let mut browser = Command::new("sh")
            .args(["-c", LAUNCH])
            .arg(env::var_os("CHROMIUM").unwrap_or("chromium".into()))
            .args(FLAGS.split(' '))
            .arg("--host-resolver-rules=MAP * ~NOTFOUND")
            .arg(format!("--user-data-dir={}", folder.join("profile").display()))
            .arg("about:blank")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(fs::File::create(&log)?)
            .spawn()?;
        let (commands, output) =
            browser.stdin.take().zip(browser.stdout.take()).context("no pipe")?;
        let (sender, messages) = mpsc::channel();
        thread::spawn(move || {
            (BufReader::new(output).split(0))
                .map_while(|bytes| serde_json::from_slice::<Value>(&bytes.ok()?).ok())
                .try_for_each(|message| sender.send(message))
        });
        let mut tab =
            Self { browser, commands, messages, session: None, sent: 0, events: Vec::new() };
        let target = tab
            .call("Target.createTarget", json!({ "url": "about:blank" }))
            .with_context(|| {
                let said = fs::read_to_string(&log).unwrap_or_default();
                format!("cannot start chromium (put it on PATH, or name it in CHROMIUM): {said}")
            })?;
        let attach = json!({ "targetId": target["targetId"], "flatten": true });
        tab.session = Some(tab.call("Target.attachToTarget", attach)?["sessionId"].take());
        for domain in ["Page", "Runtime", "Log", "Network"] {
            tab.call(&format!("{domain}.enable"), json!({}))?;
        }
        Ok(tab)
    }

    pub(super) fn call(&mut self, method: &str, parameters: Value) -> Result<Value> {
        self.sent += 1;
        let mut command = json!({ "id": self.sent, "method": method, "params": parameters });
        if let Some(session) = &self.session {
            command["sessionId"] = session.clone();
        }
        self.commands.write_all(format!("{command}\0").as_bytes())?;
        loop {
            let mut message = self.receive()?;
            if message["id"] == self.sent {
                ensure!(message["error"].is_null(), "{method}: {}", message["error"]);
                return Ok(message["result"].take());
            }
            self.events.push(message);
        }
    }

    fn receive(&self) -> Result<Value> {
        self.messages.recv_timeout(PATIENCE).context("the browser does not answer")
    }

    pub(super) fn open(&mut self, file: &Path, width: u32) -> Result<()> {
        let screen =
            json!({ "width": width, "height": 1200, "deviceScaleFactor": 1, "mobile": false });
        self.call("Emulation.setDeviceMetricsOverride", screen)?;
        self.events.clear();
        self.call("Page.navigate", json!({ "url": format!("file://{}", file.display()) }))?;
        while !self.events.iter().any(|event| event["method"] == "Page.loadEventFired") {
            self.events.push(self.receive()?);
        }
        Ok(())
    }

    /// Exceptions, breaches of the page's policy, and requests beyond the page itself.
    pub(super) fn complaints(&self) -> Vec<Value> {
        let is_complaint = |event: &&Value| match event["method"].as_str() {
            Some("Runtime.exceptionThrown" | "Log.entryAdded") => true,
            Some("Network.requestWillBeSent") => event["params"]["type"] != "Document",
            _ => false,
        };
        self.events.iter().filter(is_complaint).cloned().collect()
    }

    /// Evaluates `expression`, in which `all(selector)` lists the matching elements on display.
    pub(super) fn read(&mut self, expression: &str) -> Result<Value> {
        let expression = format!(
            "(all => {expression})(s => [...document.querySelectorAll(s)].filter(e => e.checkVisibility()))"
        );
        let mut answer = self
            .call("Runtime.evaluate", json!({ "expression": expression, "returnByValue": true }))?;
        ensure!(answer["exceptionDetails"].is_null(), "{expression}: {}", answer["result"]);
        Ok(answer["result"]["value"].take())
    }

    /// Clicks with the mouse on the middle of an element, given by an expression.
    pub(super) fn click(&mut self, element: &str) -> Result<()> {
        let at = self.read(&format!(
            "{{ const e = {element}; e.scrollIntoView({{ block: 'center' }}); \
             const r = e.getBoundingClientRect(); return [r.x + r.width / 2, r.y + r.height / 2]; }}"
        ))?;
        ["mousePressed", "mouseReleased"].into_iter().try_for_each(|kind| {
            let event =
                json!({ "type": kind, "x": at[0], "y": at[1], "button": "left", "clickCount": 1 });
            self.call("Input.dispatchMouseEvent", event).map(drop)
        })
    }

    pub(super) fn press(&mut self, key: Key) -> Result<()> {
        let text = if matches!(key, Key::Enter) { "\r" } else { "" };
        ["keyDown", "keyUp"].into_iter().try_for_each(|kind| {
            let name = format!("{key:?}");
            let event = json!({ "type": kind, "key": name, "windowsVirtualKeyCode": key as u8, "text": text });
            self.call("Input.dispatchKeyEvent", event).map(drop)
        })
    }

    pub(super) fn screenshot(&mut self, file: &Path) -> Result<()> {
        let clip = self.read(
            "{ scrollTo(0, 0); const r = document.documentElement.getBoundingClientRect(); \
             return { x: 0, y: 0, width: r.width, height: r.height, scale: 1 }; }",
        )?;
        let shot = self.call(
            "Page.captureScreenshot",
            json!({ "clip": clip, "captureBeyondViewport": true }),
        )?;
        Ok(fs::write(file, BASE64_STANDARD.decode(shot["data"].as_str().context("no picture")?)?)?)
    }
}

impl Drop for Tab {
    fn drop(&mut self) {
        self.session = None;
        if self.call("Browser.close", json!({})).is_err() {
            let _ = self.browser.kill();
        }
        let _ = self.browser.wait();
    }
}

/// By their names and codes in the DOM.
#[derive(Clone, Copy, Debug)]
pub(super) enum Key {
    Tab = 9,
    Enter = 13,
    End = 35,
    Home = 36,
    ArrowLeft = 37,
    ArrowRight = 39,
    ArrowDown = 40,
}
