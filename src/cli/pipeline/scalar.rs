//! Reads a scalar's text as the type that the proto gives it.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use itertools::Itertools;
use prost_reflect::{EnumDescriptor, Kind, Value};

/// Keys and enum values match in any case, with or without `_` and `-`.
pub fn folded(word: &str) -> String {
    word.chars().filter(|it| !matches!(it, '_' | '-')).flat_map(char::to_lowercase).collect()
}

/// What a value of this kind looks like, for messages.
pub fn expectation(kind: &Kind) -> String {
    match kind {
        Kind::Double | Kind::Float => "a finite number, with a point for decimals".to_owned(),
        Kind::Int32 | Kind::Sint32 | Kind::Sfixed32 => "a whole number of 32 bits".to_owned(),
        Kind::Int64 | Kind::Sint64 | Kind::Sfixed64 => "a whole number".to_owned(),
        Kind::Uint32 | Kind::Fixed32 => format!("a whole number from 0 to {}", u32::MAX),
        Kind::Uint64 | Kind::Fixed64 => "a whole number from 0 up".to_owned(),
        Kind::Bool => "true or false".to_owned(),
        Kind::String => "text".to_owned(),
        Kind::Bytes => "bytes in base64".to_owned(),
        Kind::Enum(choices) => format!("one of {}", words(choices).map(|it| it.0).join(", ")),
        Kind::Message(message) => {
            format!("keys among {}", message.fields().map(|it| it.name().to_owned()).join(", "))
        }
    }
}

pub fn parse(kind: &Kind, text: &str) -> Option<Value> {
    Some(match kind {
        Kind::Double => Value::F64(real(text)?),
        Kind::Float => Value::F32(Some(real(text)? as f32).filter(|it| it.is_finite())?),
        Kind::Int32 | Kind::Sint32 | Kind::Sfixed32 => Value::I32(text.parse().ok()?),
        Kind::Int64 | Kind::Sint64 | Kind::Sfixed64 => Value::I64(text.parse().ok()?),
        Kind::Uint32 | Kind::Fixed32 => Value::U32(text.parse().ok()?),
        Kind::Uint64 | Kind::Fixed64 => Value::U64(text.parse().ok()?),
        Kind::Bool => Value::Bool(match folded(text).as_str() {
            "true" | "yes" => true,
            "false" | "no" => false,
            _ => return None,
        }),
        Kind::String => Value::String(text.to_owned()),
        Kind::Bytes => Value::Bytes(BASE64_STANDARD.decode(text.trim()).ok()?.into()),
        Kind::Enum(choices) => {
            let text = folded(text);
            let in_full = choices.values().find(|value| folded(value.name()) == text);
            let short = || words(choices).find(|(word, _)| folded(word) == text).map(|it| it.1);
            Value::EnumNumber(in_full.map(|value| value.number()).or_else(short)?)
        }
        Kind::Message(_) => return None,
    })
}

/// Fortran's `1.5D3` too.
pub fn real(text: &str) -> Option<f64> {
    text.replace(['d', 'D'], "e").parse().ok().filter(|value: &f64| value.is_finite())
}

/// The values without their prefix, which is what the zero value has before `UNSPECIFIED`.
fn words(choices: &EnumDescriptor) -> impl Iterator<Item = (String, i32)> {
    let prefix = choices.default_value().name().trim_end_matches("UNSPECIFIED").to_owned();
    choices.values().filter(|value| value.number() != 0).map(move |value| {
        let word = value.name().strip_prefix(&prefix).unwrap_or(value.name());
        (word.to_lowercase(), value.number())
    })
}
