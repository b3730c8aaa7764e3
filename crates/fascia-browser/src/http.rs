//! The preview's server: a few files and a WebSocket, for this machine's own pages only.

use std::io::{self, Read, Write};
use std::net::{Shutdown, TcpListener, TcpStream};
use std::sync::Arc;
use std::thread;
use std::time::{Duration, Instant};

use tungstenite::handshake::derive_accept_key;

use super::shared::SharedState;
use super::viewer;

/// The path, the type and the content of each file.
const FILES: [(&str, &str, &str); 6] = [
    ("/dom.js", "text/javascript", include_str!("../page/dom.js")),
    (
        "/tools.js",
        "text/javascript",
        include_str!("../page/tools.js"),
    ),
    ("/", "text/html", include_str!("../page/index.html")),
    ("/style.css", "text/css", include_str!("../page/style.css")),
    (
        "/script.js",
        "text/javascript",
        include_str!("../page/script.js"),
    ),
    (
        "/icon.svg",
        "image/svg+xml",
        include_str!("../page/icon.svg"),
    ),
];

const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; \
    connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; \
    require-trusted-types-for 'script'";

const MOST_CONNECTIONS: usize = 64;
/// The longest request. Other programs' cookies for `localhost` come with it.
const MOST_BYTES: usize = 64 << 10;
/// How long a client may take to make its request, and to take a write.
const PATIENCE: Duration = Duration::from_secs(10);

/// What a request is answered with.
enum Route {
    File {
        kind: &'static str,
        content: &'static str,
    },
    Socket {
        accept: String,
    },
    Refusal(&'static str),
}

/// Serves each connection on a thread of its own, for ever.
pub fn serve(listener: &TcpListener, shared: &Arc<SharedState>) {
    let tickets = Arc::new(());
    for stream in listener.incoming() {
        let Ok(stream) = stream else {
            // Out of file handles, most likely.
            thread::sleep(Duration::from_millis(100));
            continue;
        };
        if Arc::strong_count(&tickets) <= MOST_CONNECTIONS {
            let (shared, ticket) = (shared.clone(), tickets.clone());
            // A client that fails, or that gets no thread, concerns nobody else.
            let _ = thread::Builder::new().spawn(move || {
                let _ = answer(stream, &shared);
                drop(ticket);
            });
        }
    }
}

fn answer(mut stream: TcpStream, shared: &SharedState) -> io::Result<()> {
    stream.set_nodelay(true)?;
    stream.set_write_timeout(Some(PATIENCE))?;
    let (status, kind, content) = match read_request(&mut stream)? {
        Route::File { kind, content } => ("200 OK", kind, content),
        Route::Refusal(status) => (status, "text/plain", status),
        Route::Socket { accept } => {
            let response = format!(
                "HTTP/1.1 101 Switching Protocols\r\nUpgrade: websocket\r\n\
                 Connection: Upgrade\r\nSec-WebSocket-Accept: {accept}\r\n\r\n"
            );
            stream.write_all(response.as_bytes())?;
            return viewer::serve(stream, shared);
        }
    };
    let response = format!(
        "HTTP/1.1 {status}\r\nContent-Type: {kind}; charset=utf-8\r\nContent-Length: {}\r\n\
         Content-Security-Policy: {POLICY}\r\nX-Content-Type-Options: nosniff\r\n\
         Cross-Origin-Resource-Policy: same-origin\r\nCache-Control: no-store\r\n\
         Connection: close\r\n\r\n{content}",
        content.len()
    );
    stream.write_all(response.as_bytes())?;
    stream.shutdown(Shutdown::Write)
}

fn read_request(stream: &mut TcpStream) -> io::Result<Route> {
    let deadline = Instant::now() + PATIENCE;
    let (mut bytes, mut buffer) = (Vec::new(), [0; 4096]);
    while bytes.len() < MOST_BYTES {
        // A timeout of zero is an error, which ends the connection.
        stream.set_read_timeout(Some(deadline.saturating_duration_since(Instant::now())))?;
        match stream.read(&mut buffer)? {
            0 => return Err(io::ErrorKind::UnexpectedEof.into()),
            count => bytes.extend(&buffer[..count]),
        }
        let mut headers = [httparse::EMPTY_HEADER; 100];
        let mut request = httparse::Request::new(&mut headers);
        match request.parse(&bytes) {
            Ok(httparse::Status::Complete(_)) => return Ok(route(&request)),
            Ok(httparse::Status::Partial) => {}
            Err(_) => return Ok(Route::Refusal("400 Bad Request")),
        }
    }
    Ok(Route::Refusal("431 Request Header Fields Too Large"))
}

fn route(request: &httparse::Request) -> Route {
    let header = |name: &str| {
        let mut headers = request.headers.iter();
        let found = headers.find(|header| header.name.eq_ignore_ascii_case(name));
        found.map(|header| String::from_utf8_lossy(header.value).to_string())
    };
    // The Host keeps out a foreign name that resolves to this machine, and the Origin keeps out
    // every other page, also one that another local program serves.
    let Some(host) = header("Host").filter(|host| is_loopback(host)) else {
        return Route::Refusal("403 Forbidden");
    };
    if header("Origin").is_some_and(|origin| origin != format!("http://{host}")) {
        return Route::Refusal("403 Forbidden");
    }
    if request.method != Some("GET") {
        return Route::Refusal("405 Method Not Allowed");
    }
    let path = request.path.and_then(|path| path.split('?').next());
    if let (Some("/socket"), Some(key)) = (path, header("Sec-WebSocket-Key")) {
        let accept = derive_accept_key(key.as_bytes());
        return Route::Socket { accept };
    }
    match FILES.iter().find(|file| Some(file.0) == path) {
        Some((_, kind, content)) => Route::File { kind, content },
        None => Route::Refusal("404 Not Found"),
    }
}

/// Any port will do, as an SSH tunnel may have another.
fn is_loopback(host: &str) -> bool {
    let (name, port) = host.split_once(':').unwrap_or((host, "80"));
    ["127.0.0.1", "localhost"].contains(&name) && port.parse::<u16>().is_ok()
}
