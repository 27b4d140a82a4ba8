//! Talks to rust-analyzer about one file, as an editor does.

use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{ChildStdin, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;
use std::{env, fs, thread};

use serde_json::{Value, json};

/// Only a server that hangs takes this long. The first answer waits for the macro to be built.
const PATIENCE: Duration = Duration::from_secs(900);

pub struct Server {
    input: ChildStdin,
    messages: Receiver<Value>,
    uri: String,
    /// How many requests and versions of the file have been sent.
    sent: u32,
}

impl Server {
    /// Starts it on a crate that depends on this one. It ends with this process, which closes its input.
    pub fn start() -> Self {
        let (root, folder) = (env!("CARGO_MANIFEST_DIR"), Path::new(env!("CARGO_TARGET_TMPDIR")).join("editor"));
        let manifest = format!(
            "[package]\nname = 'edited'\nedition = '2024'\n[workspace]\n[dependencies]\nsdt-grammar.path = '{root}'\n"
        );
        fs::create_dir_all(folder.join("src")).unwrap();
        fs::write(folder.join("Cargo.toml"), manifest).unwrap();
        fs::write(folder.join("src/lib.rs"), "").unwrap();
        fs::copy(Path::new(root).join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();

        let mut command = Command::new(env::var("SDT_RUST_ANALYZER").unwrap_or("rust-analyzer".to_owned()));
        command.current_dir(&folder).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut process = command.spawn().expect("install rust-analyzer, or name it in SDT_RUST_ANALYZER");
        let (input, mut output) = (process.stdin.take().unwrap(), BufReader::new(process.stdout.take().unwrap()));
        let (sender, messages) = channel();
        thread::spawn(move || {
            while read_message(&mut output).is_some_and(|message| sender.send(message).is_ok()) {}
            process.wait()
        });

        let folder = format!("file://{}", folder.display());
        let mut server = Self { input, messages, uri: format!("{folder}/src/lib.rs"), sent: 0 };
        let capabilities =
            json!({ "textDocument": { "diagnostic": {} }, "experimental": { "serverStatusNotification": true } });
        let options = json!({ "checkOnSave": false });
        server.request(
            "initialize",
            &json!({ "rootUri": folder, "capabilities": capabilities, "initializationOptions": options }),
        );
        server.send(json!({ "method": "initialized", "params": {} }));
        let document = json!({ "uri": server.uri, "languageId": "rust", "version": 0, "text": "" });
        server.send(json!({ "method": "textDocument/didOpen", "params": { "textDocument": document } }));
        server.wait_for(|message| message["params"]["quiescent"] == true);
        server
    }

    /// Gives the file a new text, and asks a question about that.
    pub fn ask(&mut self, text: &str, method: &str, mut params: Value) -> Value {
        self.sent += 1;
        let change =
            json!({ "textDocument": { "uri": self.uri, "version": self.sent }, "contentChanges": [{ "text": text }] });
        self.send(json!({ "method": "textDocument/didChange", "params": change }));
        params["textDocument"] = json!({ "uri": self.uri });
        self.request(&format!("textDocument/{method}"), &params)
    }

    pub fn is_the_file(&self, uri: &Value) -> bool {
        *uri == self.uri
    }

    fn request(&mut self, method: &str, params: &Value) -> Value {
        /// The codes with which a server asks for a request to be sent again.
        const OVERTAKEN: [i64; 2] = [-32801, -32802];
        loop {
            self.sent += 1;
            let id = self.sent;
            self.send(json!({ "id": id, "method": method, "params": params }));
            let mut answer = self.wait_for(|message| message["id"] == id && message["method"].is_null());
            match answer["error"]["code"].as_i64() {
                None => return answer["result"].take(),
                Some(code) => assert!(OVERTAKEN.contains(&code), "{answer}"),
            }
        }
    }

    fn wait_for(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            let message = self.messages.recv_timeout(PATIENCE).expect("rust-analyzer has stopped answering");
            if is_wanted(&message) {
                return message;
            }
            if message["method"].is_string() && !message["id"].is_null() {
                self.send(json!({ "id": message["id"], "result": null }));
            }
        }
    }

    fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = json!("2.0");
        let body = message.to_string();
        write!(self.input, "Content-Length: {}\r\n\r\n{body}", body.len()).unwrap();
    }
}

fn read_message(output: &mut BufReader<impl Read>) -> Option<Value> {
    let mut header = String::new();
    output.read_line(&mut header).ok()?;
    let mut body = vec![0; header.strip_prefix("Content-Length:")?.trim().parse().ok()?];
    output.read_line(&mut header).ok()?;
    output.read_exact(&mut body).ok()?;
    serde_json::from_slice(&body).ok()
}
