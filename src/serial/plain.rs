//! Plain data that a derive cannot serve.

use std::collections::BTreeMap;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use crate::control::{LIMIT_FLAGS, Limits};
use crate::field::{Field, PrimeField};

/// The modulus.
impl Serialize for PrimeField {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_u64(self.characteristic())
    }
}

impl<'de> Deserialize<'de> for PrimeField {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::new(u64::deserialize(deserializer)?).map_err(de::Error::custom)
    }
}

/// An object such as `{"max-order": 1000, …}`.
impl Serialize for Limits {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(LIMIT_FLAGS.map(|(limit, key, _)| (key, self.get(limit))))
    }
}

/// A limit that is left out has its default.
impl<'de> Deserialize<'de> for Limits {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let (mut given, mut limits) = (BTreeMap::<String, u64>::deserialize(deserializer)?, Self::default());
        for (limit, key, _) in LIMIT_FLAGS {
            let value = given.remove(key).unwrap_or(limits.get(limit));
            limits = limits.with(limit, value);
        }
        given.keys().next().map_or(Ok(limits), |key| Err(de::Error::custom(format!("{key} is no limit"))))
    }
}
