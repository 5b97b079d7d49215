//! What the page's script calls. Messages and views cross as JSON.

use wasm_bindgen::prelude::wasm_bindgen;

use super::Page;
use crate::syntax::descend;

#[wasm_bindgen]
pub struct Whilst(Page);

// WebAssembly cannot be asked how much stack is left, so each call starts on one whose size is known.
#[wasm_bindgen]
impl Whilst {
    #[wasm_bindgen(constructor)]
    pub fn open() -> Self {
        Self(Page::new())
    }

    pub fn examples() -> String {
        serde_json::to_string(&super::examples()).unwrap_or_default()
    }

    /// Says whether it was a message.
    pub fn handle(&mut self, message: &str) -> bool {
        serde_json::from_str(message).map(|message| descend(|| self.0.handle(message))).is_ok()
    }

    pub fn is_busy(&self) -> bool {
        self.0.is_busy()
    }

    pub fn work(&mut self) {
        descend(|| self.0.work());
    }

    pub fn view(&mut self) -> String {
        serde_json::to_string(&descend(|| self.0.view())).unwrap_or_default()
    }
}
