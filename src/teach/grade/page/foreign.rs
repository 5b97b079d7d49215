//! Formats that are not read, told by how they start.

/// What to call the file, if it is in one of them.
pub fn format(text: &str) -> Option<&'static str> {
    const LOOKED_AT: usize = 1024;
    let text = text.trim_start_matches('\u{feff}').trim_start();
    let start = text[..text.floor_char_boundary(LOOKED_AT)].to_ascii_lowercase();
    let starts = |marks: &[&str]| marks.iter().any(|mark| start.starts_with(mark));
    let has_tag = |tags: &[&str]| starts(&["<?xml", "<!--"]) && tags.iter().any(|tag| start.contains(tag));
    Some(match () {
        () if starts(&["%pdf-"]) => "a PDF file",
        () if starts(&["{\\rtf"]) => "an RTF file",
        () if starts(&["pk\u{3}\u{4}"]) => "a Word file or another zip archive",
        () if has_tag(&["<w:", "progid=\"word"]) => "a Word file",
        () if starts(&["{"]) && start.contains("\"cell_type\"") => "a Jupyter notebook",
        () if starts(&HTML) || starts(&["mime-version:"]) || has_tag(&HTML) => "an HTML page",
        () => return None,
    })
}

const HTML: [&str; 16] = [
    "<!doctype html",
    "<html>",
    "<html\n",
    "<html\r",
    "<html lang",
    "<html xmlns",
    "<html dir",
    "<html class",
    "<html style",
    "<head>",
    "<body>",
    "<meta charset",
    "<meta http",
    "<meta name",
    "<title>",
    "<style>",
];
