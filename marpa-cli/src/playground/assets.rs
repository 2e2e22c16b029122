//! The files of the page, which are part of the binary.

use crate::diagram_page;

const HTML: &str = "text/html; charset=utf-8";
const CSS: &str = "text/css; charset=utf-8";
const SCRIPT: &str = "text/javascript; charset=utf-8";

/// The media type and the text of the file at `path`.
pub fn find(path: &str) -> Option<(&'static str, &'static str)> {
    Some(match path {
        "/" => (HTML, include_str!("page/index.html")),
        "/icon.svg" => ("image/svg+xml", include_str!("page/icon.svg")),
        "/style.css" => (CSS, include_str!("page/style.css")),
        "/diagrams.css" => (CSS, diagram_page::STYLE),
        "/main.js" => (SCRIPT, include_str!("page/main.js")),
        "/channel.js" => (SCRIPT, include_str!("page/channel.js")),
        "/check-view.js" => (SCRIPT, include_str!("page/check-view.js")),
        "/colours.js" => (SCRIPT, include_str!("page/colours.js")),
        "/diagram-view.js" => (SCRIPT, include_str!("page/diagram-view.js")),
        "/dom.js" => (SCRIPT, include_str!("page/dom.js")),
        "/editor.js" => (SCRIPT, include_str!("page/editor.js")),
        "/problems.js" => (SCRIPT, include_str!("page/problems.js")),
        "/profile-view.js" => (SCRIPT, include_str!("page/profile-view.js")),
        "/tabs.js" => (SCRIPT, include_str!("page/tabs.js")),
        "/tree.js" => (SCRIPT, include_str!("page/tree.js")),
        "/tree-view.js" => (SCRIPT, include_str!("page/tree-view.js")),
        _ => return None,
    })
}
