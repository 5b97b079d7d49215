//! A lesson, and the address that holds it. Every later release must read what this one writes.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use miniz_oxide::deflate::compress_to_vec_zlib;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_zlib_with_limit};
use serde::{Deserialize, Serialize};

use crate::load::{EXAMPLES, Example};
use crate::syntax::text::quoted;

const VERSION: &str = "1";
/// Browsers keep addresses of a few times this length.
pub const LONGEST: usize = 500_000;
/// Of a program or a rule file, once it is unpacked.
const LARGEST_TEXT: usize = 1 << 20;
const MOST_EDITS: usize = 100;
const DAMAGED: &str = "it is damaged or cut short; ask for it again, and copy all of it";

/// What the three editors hold.
#[derive(Clone, Debug, Default, PartialEq, Deserialize, Serialize)]
pub struct Texts {
    pub program: String,
    pub rules: String,
    pub options: String,
}

/// Where a lesson stands in its run.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Place {
    /// 0 leaves a choice to the options.
    pub choices: Vec<u32>,
    /// Each `:set`, and the step at which it is made.
    pub edits: Vec<(u64, String)>,
    pub step: u64,
}

impl Texts {
    /// The options name the language, so that it outlives an edit.
    pub fn of(example: &Example) -> Self {
        let options = example.unusual_lang().map(|lang| format!("--lang {}", lang.id())).unwrap_or_default();
        Self { program: example.text.into(), rules: String::new(), options }
    }

    pub fn example(&self) -> Option<&'static Example> {
        EXAMPLES.iter().find(|example| example.text == self.program)
    }
}

/// The two ends of a link, which only an edit changes. The program comes last, so that a link cut short shows it.
pub struct Packed {
    head: String,
    tail: String,
}

impl Packed {
    /// `None` if no link can hold them.
    pub fn new(texts: &Texts) -> Option<Self> {
        let usual = texts.example().map(Texts::of).unwrap_or_default();
        let example = texts.example().map(|example| format!("&example={}", example.name));
        let options =
            (texts.options != usual.options).then(|| format!("&options={}", escaped(&texts.options)));
        let rules =
            if texts.rules.is_empty() { String::new() } else { format!("&rules={}", packed(&texts.rules)?) };
        // Whatever names the program follows the rules, or they could be lost without a trace.
        let (first, last) = match example {
            Some(example) if rules.is_empty() => (example, String::new()),
            Some(example) => (String::new(), example),
            None => (String::new(), format!("&program={}", packed(&texts.program)?)),
        };
        Some(Self { head: format!("v={VERSION}{first}{}", options.unwrap_or_default()), tail: rules + &last })
    }

    /// What follows the `#`.
    pub fn link(&self, place: &Place) -> Option<String> {
        let mut link = self.head.clone();
        if !place.choices.is_empty() {
            link += &format!(
                "&choose={}",
                place.choices.iter().map(u32::to_string).collect::<Vec<_>>().join(",")
            );
        }
        for (step, bindings) in &place.edits {
            link += &format!("&edit={step}:{}", escaped(bindings));
        }
        link += &format!("&step={}{}", place.step, self.tail);
        (link.len() <= LONGEST && place.edits.len() <= MOST_EDITS).then_some(link)
    }
}

/// The error is a clause about the link.
pub fn read(link: &str) -> Result<(Texts, Place), String> {
    if link.len() > LONGEST {
        return Err(format!("it is longer than the limit of {LONGEST} characters"));
    }
    let pairs =
        link.split('&').filter(|pair| !pair.is_empty()).map(|pair| pair.split_once('=').ok_or(DAMAGED));
    let pairs = pairs.collect::<Result<Vec<_>, _>>()?;
    match pairs.iter().find(|(key, version)| *key == "v" && *version != VERSION) {
        Some((_, version)) if version.parse::<u32>().is_ok_and(|it| it > 1) => {
            return Err(format!("it is of version {version}, and needs a newer whilst.html than this one"));
        }
        Some(_) => return Err(DAMAGED.into()),
        None => {}
    }
    let (mut texts, mut rules, mut options, mut place) = (None, String::new(), None, Place::default());
    for (index, &(key, value)) in pairs.iter().enumerate() {
        let value = unescaped(value).ok_or(DAMAGED)?;
        let is_repeated = key != "edit" && pairs[..index].iter().any(|(earlier, _)| *earlier == key);
        match key {
            _ if is_repeated => return Err(format!("it gives {} twice", quoted(key))),
            "example" | "program" if texts.is_some() => {
                return Err("it gives both an example and a program".into());
            }
            "v" => {}
            "example" => {
                let unknown = |hint| format!("no example is called {}; {hint}", quoted(&value));
                texts = Some(Texts::of(Example::named(&value).map_err(unknown)?));
            }
            "program" => texts = Some(Texts { program: unpacked(&value)?, ..Texts::default() }),
            "rules" => rules = unpacked(&value)?,
            "options" => options = Some(value),
            "choose" => {
                place.choices = value.split(',').map(|it| number(key, it)).collect::<Result<_, _>>()?
            }
            "edit" if place.edits.len() == MOST_EDITS => {
                return Err(format!("it has more than {MOST_EDITS} edits"));
            }
            "edit" => {
                let (step, bindings) = value.split_once(':').ok_or(DAMAGED)?;
                place.edits.push((number(key, step)?, bindings.into()));
            }
            "step" => place.step = number(key, &value)?,
            _ => return Err(format!("it has a part {} that whilst does not know", quoted(key))),
        }
    }
    let texts: Texts = texts.ok_or("it names no program or example, so it may be cut short")?;
    Ok((Texts { rules, options: options.unwrap_or(texts.options), program: texts.program }, place))
}

fn number<T: std::str::FromStr>(key: &str, digits: &str) -> Result<T, String> {
    digits
        .trim()
        .parse()
        .map_err(|_| format!("its {key} is {}, where a whole number belongs", quoted(digits)))
}

/// zlib's checksum tells a damaged text from another program.
fn packed(text: &str) -> Option<String> {
    (text.len() <= LARGEST_TEXT).then(|| URL_SAFE_NO_PAD.encode(compress_to_vec_zlib(text.as_bytes(), 6)))
}

fn unpacked(packed: &str) -> Result<String, String> {
    let bytes = URL_SAFE_NO_PAD.decode(packed).map_err(|_| DAMAGED)?;
    match decompress_to_vec_zlib_with_limit(&bytes, LARGEST_TEXT) {
        Ok(bytes) => String::from_utf8(bytes).map_err(|_| DAMAGED.into()),
        Err(error) if error.status == TINFLStatus::HasMoreOutput => {
            Err(format!("it holds a text larger than the limit of {} MiB", LARGEST_TEXT >> 20))
        }
        Err(_) => Err(DAMAGED.into()),
    }
}

fn escaped(text: &str) -> String {
    let escape = |byte: u8| match byte.is_ascii_alphanumeric() || b"-_=,".contains(&byte) {
        true => char::from(byte).to_string(),
        false => format!("%{byte:02X}"),
    };
    text.bytes().map(escape).collect()
}

fn unescaped(text: &str) -> Option<String> {
    let mut parts = text.split('%');
    let mut bytes = parts.next()?.as_bytes().to_vec();
    for part in parts {
        let (digits, rest) =
            part.split_at_checked(2).filter(|it| it.0.bytes().all(|it| it.is_ascii_hexdigit()))?;
        bytes.push(u8::from_str_radix(digits, 16).ok()?);
        bytes.extend(rest.bytes());
    }
    String::from_utf8(bytes).ok()
}
