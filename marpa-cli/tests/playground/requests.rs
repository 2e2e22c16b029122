//! Which requests the server takes.

use std::io::Write;
use std::path::Path;

use crate::client::{Playground, command};

#[test]
fn the_page_and_all_that_it_loads_come_from_the_server() {
    let playground = Playground::without_files();
    let page = playground.request("GET /", "");
    assert!(page.head.contains("text/html") && page.head.contains("default-src 'none'"));
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("src/playground/page");
    for file in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        let name = file.file_name().unwrap().to_str().unwrap().replace("index.html", "");
        let served = playground.request(&format!("GET /{name}"), "").body;
        assert!(served == std::fs::read(&file).unwrap(), "{name} is not served");
    }
    for line in ["GET /../Cargo.toml", "GET /parse", "PUT /", "POST /documents"] {
        assert_eq!(playground.request(line, "").status, 404, "{line}");
    }
}

#[test]
fn another_host_or_origin_is_refused() {
    let playground = Playground::without_files();
    let own = &playground.authority;
    let local = own.replace("127.0.0.1", "localhost");
    let status = |headers: &str| {
        let request = format!("GET /documents HTTP/1.1\r\n{headers}Connection: close\r\n\r\n");
        playground.send(request.as_bytes()).status
    };
    assert_eq!(status(&format!("Host: {own}\r\nOrigin: http://{own}\r\n")), 200);
    assert_eq!(status(&format!("Host: {local}\r\nOrigin: http://{local}\r\n")), 200);
    assert_eq!(status(""), 403);
    let others = [
        own.replace("127.0.0.1", "other.test"),
        format!("{own}.test"),
        "127.0.0.1:1".into(),
        "localhost".into(),
    ];
    for other in others {
        assert_eq!(status(&format!("Host: {other}\r\n")), 403, "{other}");
        assert_eq!(status(&format!("Host: {own}\r\nOrigin: http://{other}\r\n")), 403, "{other}");
    }
    assert_eq!(status(&format!("Host: {own}\r\nOrigin: null\r\n")), 403);
}

#[test]
fn a_body_past_the_limit_is_refused() {
    let playground = Playground::without_files();
    let (head, length) = (playground.head("POST /parse"), (8 << 20) + 1);
    let announced = playground.send(format!("{head}Content-Length: {length}\r\n\r\n").as_bytes());
    assert_eq!(announced.status, 413);
    assert!(String::from_utf8(announced.body).unwrap().contains("8 MiB"));
    let chunked =
        format!("{head}Transfer-Encoding: chunked\r\n\r\n{length:x}\r\n{}", " ".repeat(length));
    assert_eq!(playground.send(chunked.as_bytes()).status, 413);
    playground.expect_to_answer();
}

#[test]
fn malformed_and_unfinished_messages_stop_no_others() {
    let playground = Playground::without_files();
    let mut unfinished = playground.connect();
    write!(unfinished, "{}Content-Length: 100\r\n\r\n{{", playground.head("POST /parse")).unwrap();
    assert_eq!(playground.send(b"\x00\xff nonsense\r\n\r\n").status, 400);
    for body in ["", "{", "{}", r#"{"source":"c","grammar":""}"#, &"[".repeat(100_000)] {
        assert_eq!(playground.request("POST /parse", body).status, 400);
    }
    playground.expect_to_answer();
}

#[test]
fn a_port_in_use_is_an_error() {
    let playground = Playground::without_files();
    let (_, port) = playground.authority.split_once(':').unwrap();
    let output = command(Path::new("."), &format!("--port {port}")).output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(
        String::from_utf8(output.stderr)
            .unwrap()
            .contains(&format!("cannot listen on port {port}"))
    );
}
