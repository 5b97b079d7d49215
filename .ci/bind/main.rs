//! Writes `bindings.js` and `bindings_bg.wasm` for a module.  Usage: bind MODULE FOLDER

use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let [_, module, folder] = &std::env::args().collect::<Vec<_>>()[..] else {
        return Err("give a module and a folder".into());
    };
    let mut bindgen = Bindgen::new();
    bindgen.input_path(module).out_name("bindings").remove_name_section(true).remove_producers_section(true);
    Ok(bindgen.no_modules(true)?.generate(folder)?)
}
