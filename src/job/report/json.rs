//! Reports through serde: the JSON answer, and the stored form that can also be shown as text again.

use std::{fmt, io};

use serde::de::{self, MapAccess, SeqAccess};
use serde::ser::SerializeMap;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Json, Keys, Later, Line, Pieces, Report};

/// The key of the stored form that holds all but the answer.
const PRESENTATION: &str = "presentation";
/// serde has no integers of any size, so in the stored form a large one is an object with its digits under this key.
const LARGE_INTEGER: &str = "$integer";

pub(super) fn write(keys: &Keys, out: &mut dyn io::Write) -> io::Result<()> {
    let mut serializer = serde_json::Serializer::with_formatter(&mut *out, Spaced);
    serializer.collect_map(keys.iter().map(|(key, json)| (key, Written { json, is_stored: false })))?;
    writeln!(out)
}

/// One line, with a space after each comma and colon. Bytes, of which an answer has none, stand for finished JSON.
struct Spaced;

impl serde_json::ser::Formatter for Spaced {
    fn write_byte_array<W: ?Sized + io::Write>(&mut self, out: &mut W, json: &[u8]) -> io::Result<()> {
        out.write_all(json)
    }

    fn begin_array_value<W: ?Sized + io::Write>(&mut self, out: &mut W, is_first: bool) -> io::Result<()> {
        if is_first { Ok(()) } else { out.write_all(b", ") }
    }

    fn begin_object_key<W: ?Sized + io::Write>(&mut self, out: &mut W, is_first: bool) -> io::Result<()> {
        self.begin_array_value(out, is_first)
    }

    fn begin_object_value<W: ?Sized + io::Write>(&mut self, out: &mut W) -> io::Result<()> {
        out.write_all(b": ")
    }
}

/// A text that seldom needs escapes. Looking for them byte by byte would add a fifth to the time of printing digits.
struct LongText(String);

impl Serialize for LongText {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let needs_escapes =
            self.0.bytes().fold(false, |found, byte| found | (byte < b' ') | (byte == b'"') | (byte == b'\\'));
        if needs_escapes {
            serializer.serialize_str(&self.0)
        } else {
            serializer.serialize_bytes(["\"", &self.0, "\""].concat().as_bytes())
        }
    }
}

struct Written<J> {
    json: J,
    is_stored: bool,
}

impl<J: std::borrow::Borrow<Json>> Serialize for Written<J> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let is_stored = self.is_stored;
        let part = |json| Written::<&Json> { json, is_stored };
        match self.json.borrow() {
            Json::Null => serializer.serialize_unit(),
            Json::Bool(value) => serializer.serialize_bool(*value),
            Json::Integer(value) => match i64::try_from(value) {
                Ok(small) => serializer.serialize_i64(small),
                Err(_) if is_stored => serializer.collect_map([(LARGE_INTEGER, value.to_string())]),
                Err(_) => serializer.serialize_bytes(value.to_string().as_bytes()),
            },
            Json::Text(text) => serializer.serialize_str(text),
            Json::Sum(pieces) => serializer.collect_str(pieces),
            Json::Strings(pieces) if is_stored => pieces.serialize(serializer),
            Json::Strings(pieces) => serializer.collect_seq(pieces.texts().map(LongText)),
            Json::Items(count, item) => {
                serializer.collect_seq((0..*count).map(|i| Written { json: item(i), is_stored }))
            }
            Json::List(items) => serializer.collect_seq(items.iter().map(part)),
            Json::Object(keys) => serializer.collect_map(keys.iter().map(|(key, json)| (key, part(json)))),
            Json::Later(value) => part(value.get()).serialize(serializer),
        }
    }
}

impl Serialize for Pieces {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.texts())
    }
}

impl<'de> Deserialize<'de> for Pieces {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let texts = Vec::<String>::deserialize(deserializer)?;
        Ok(Self::new(texts.len(), move |i| texts[i].clone()))
    }
}

impl<T: Serialize> Serialize for Later<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.get().serialize(serializer)
    }
}

impl<'de, T: Deserialize<'de> + Clone + Send + Sync + 'static> Deserialize<'de> for Later<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let value = T::deserialize(deserializer)?;
        Ok(Self::new(move || value.clone()))
    }
}

#[derive(Default, Serialize, Deserialize)]
struct Presentation {
    lines: Vec<Line>,
    warnings: Vec<String>,
    plot: Option<String>,
}

impl Serialize for Report {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(Some(self.keys.len() + 1))?;
        for (key, json) in &self.keys {
            map.serialize_entry(key, &Written { json, is_stored: true })?;
        }
        let Self { lines, warnings, plot, .. } = self.clone();
        map.serialize_entry(PRESENTATION, &Presentation { lines, warnings, plot })?;
        map.end()
    }
}

impl<'de> Deserialize<'de> for Report {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(ReportVisitor)
    }
}

struct ReportVisitor;

impl<'de> de::Visitor<'de> for ReportVisitor {
    type Value = Report;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object with the keys of an answer")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Report, A::Error> {
        let (mut keys, mut presentation) = (Keys::new(), Presentation::default());
        while let Some(key) = map.next_key::<String>()? {
            if key == PRESENTATION {
                presentation = map.next_value()?;
            } else {
                keys.push((key.into(), map.next_value()?));
            }
        }
        let Presentation { lines, warnings, plot } = presentation;
        Ok(Report { keys, lines, warnings, plot })
    }
}

impl<'de> Deserialize<'de> for Json {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(JsonVisitor)
    }
}

/// It takes no floats: an answer has none, so one would be a large integer that has lost its digits.
struct JsonVisitor;

impl<'de> de::Visitor<'de> for JsonVisitor {
    type Value = Json;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a value of an answer, in which an integer fits 64 bits")
    }

    fn visit_unit<E>(self) -> Result<Json, E> {
        Ok(Json::Null)
    }

    fn visit_none<E>(self) -> Result<Json, E> {
        Ok(Json::Null)
    }

    fn visit_bool<E>(self, value: bool) -> Result<Json, E> {
        Ok(value.into())
    }

    fn visit_i64<E>(self, value: i64) -> Result<Json, E> {
        Ok(value.into())
    }

    fn visit_u64<E>(self, value: u64) -> Result<Json, E> {
        Ok(Json::Integer(value.into()))
    }

    fn visit_str<E>(self, text: &str) -> Result<Json, E> {
        Ok(text.into())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Json, A::Error> {
        std::iter::from_fn(|| items.next_element().transpose()).collect::<Result<_, _>>().map(Json::List)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Json, A::Error> {
        let keys: Keys = std::iter::from_fn(|| map.next_entry().transpose()).collect::<Result<_, _>>()?;
        match &keys[..] {
            [(key, Json::Text(digits))] if key == LARGE_INTEGER => {
                digits.parse().map(Json::Integer).map_err(de::Error::custom)
            }
            _ => Ok(Json::Object(keys)),
        }
    }
}
