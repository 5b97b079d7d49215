//! Every way to export a derivation that `grade` reads.

use crate::render::{Document, Format, Proof, Row, Summary};
use crate::syntax::Look;

#[derive(Clone, Copy, Debug)]
pub struct Export {
    pub format: Format,
    pub is_fragment: bool,
    pub ascii: bool,
    pub abbreviates: bool,
}

const fn export(format: Format, is_fragment: bool, ascii: bool) -> Export {
    Export { format, is_fragment, ascii, abbreviates: true }
}

pub const EXPORTS: [Export; 11] = [
    export(Format::Text, false, false),
    export(Format::Text, false, true),
    export(Format::Markdown, false, false),
    export(Format::Markdown, false, true),
    export(Format::Markdown, true, false),
    export(Format::Latex, false, false),
    export(Format::Latex, true, false),
    export(Format::Typst, false, false),
    export(Format::Typst, true, false),
    export(Format::Json, false, false),
    export(Format::Json, false, true),
];

impl Export {
    fn written(
        self,
        document: Document,
        write: impl FnOnce(&mut Vec<u8>, &Document) -> std::io::Result<()>,
    ) -> String {
        let (look, mut out) = (Look { ascii: self.ascii, color: false }, Vec::new());
        write(
            &mut out,
            &Document { look, abbreviate: self.abbreviates, is_fragment: self.is_fragment, ..document },
        )
        .unwrap();
        String::from_utf8(out).unwrap()
    }

    pub fn trace(self, rows: impl IntoIterator<Item = Row>, summary: &Summary, document: Document) -> String {
        self.written(document, |out, document| {
            self.format.write_trace(out, rows.into_iter(), summary, document)
        })
    }

    pub fn proof(self, proof: &Proof, document: Document) -> String {
        self.written(document, |out, document| self.format.write_proof(out, proof, document))
    }
}
