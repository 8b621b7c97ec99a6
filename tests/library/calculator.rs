//! An evaluator of printed formulas that shares no code with the crate.

use indicial::{BigInt, BigRational};
use num_traits::{One, Signed, ToPrimitive, Zero};

/// The value at integers, or `None` if the formula is undefined there.
pub fn evaluate(text: &str, names: &[(&str, i64)]) -> Option<BigRational> {
    Formula::read(text).at(names)
}

#[derive(Debug)]
pub enum Formula {
    Number(BigInt),
    Name(String),
    /// An operator, a function or, without a name, a tuple.
    Apply(String, Vec<Formula>),
}

#[derive(Clone)]
enum Value {
    Number(BigRational),
    /// Its reciprocal is 0.
    Pole,
    Undefined,
}

struct Reader<'a>(&'a str);

impl Reader<'_> {
    fn take(&mut self, signs: &[&str]) -> Option<String> {
        let sign = signs.iter().find(|sign| self.0.starts_with(**sign))?;
        self.0 = &self.0[sign.len()..];
        Some(sign.to_string())
    }

    fn chain(&mut self, signs: &[&str], operand: fn(&mut Self) -> Formula) -> Formula {
        let mut left = operand(self);
        while let Some(sign) = self.take(signs) {
            left = Formula::Apply(sign, vec![left, operand(self)]);
        }
        left
    }

    fn relation(&mut self) -> Formula {
        self.chain(&[">=", "<="], |reader| reader.chain(&["+", "-"], |reader| reader.chain(&["*", "/"], Self::power)))
    }

    fn power(&mut self) -> Formula {
        if self.take(&["-"]).is_some() {
            return Formula::Apply("*".into(), vec![Formula::Number((-1).into()), self.power()]);
        }
        let mut base = self.atom();
        while self.take(&["!"]).is_some() {
            base = Formula::Apply("!".into(), vec![base]);
        }
        match self.take(&["^"]) {
            Some(sign) => Formula::Apply(sign, vec![base, self.power()]),
            None => base,
        }
    }

    fn atom(&mut self) -> Formula {
        let word;
        (word, self.0) = self.0.split_at(self.0.find(|c: char| !c.is_alphanumeric()).unwrap_or(self.0.len()));
        if self.take(&["("]).is_none() {
            assert!(!word.is_empty(), "cannot read {}", self.0);
            return word.parse().map_or_else(|_| Formula::Name(word.into()), Formula::Number);
        }
        let mut items = vec![self.relation()];
        while self.take(&[",", ")"]).unwrap() == "," {
            items.push(self.relation());
        }
        if word.is_empty() && items.len() == 1 { items.remove(0) } else { Formula::Apply(word.into(), items) }
    }
}

fn integer(n: i64) -> BigRational {
    BigRational::from_integer(n.into())
}

fn index(value: &BigRational) -> i64 {
    assert!(value.is_integer(), "{value} is no integer");
    value.to_i64().unwrap()
}

fn rising(first: &BigRational, count: i64) -> Value {
    let product: BigRational = (count.min(0)..count.max(0)).map(|i| first + integer(i)).product();
    match count {
        0.. => Value::Number(product),
        _ if product.is_zero() => Value::Pole,
        _ => Value::Number(product.recip()),
    }
}

fn function(name: &str, arguments: &[BigRational]) -> Value {
    let truth = |holds: bool| integer(holds.into());
    Value::Number(match (name, arguments) {
        ("+", [a, b]) => a + b,
        ("-", [a, b]) => a - b,
        ("*", [a, b]) => a * b,
        ("/", [_, b]) if b.is_zero() => return Value::Undefined,
        ("/", [a, b]) => a / b,
        ("^", [a, b]) if a.is_zero() && b.is_negative() => return Value::Pole,
        ("^", [a, b]) => a.pow(index(b) as i32),
        (">=", [a, b]) => truth(a >= b),
        ("<=", [a, b]) => truth(a <= b),
        ("And", all) => truth(all.iter().all(One::is_one)),
        ("Or", any) => truth(any.iter().any(One::is_one)),
        ("!", [a]) => return rising(&integer(1), index(a)),
        ("gamma", [a]) => return rising(&integer(1), index(a) - 1),
        ("rf", [a, b]) => return rising(a, index(b)),
        ("ff", [a, b]) => return rising(&(a - b + integer(1)), index(b)),
        ("binomial", [_, b]) if b.is_negative() => integer(0),
        ("binomial", [a, b]) => (0..index(b)).map(|i| (a - integer(i)) / integer(i + 1)).product(),
        _ => panic!("unknown function {name}"),
    })
}

impl Formula {
    pub fn read(text: &str) -> Self {
        let text = text.replace(' ', "");
        let mut reader = Reader(&text);
        let formula = reader.relation();
        assert_eq!(reader.0, "", "in {text}");
        formula
    }

    pub fn at(&self, names: &[(&str, i64)]) -> Option<BigRational> {
        if let Value::Number(value) = self.value(names) { Some(value) } else { None }
    }

    /// Adds term by term; `None` if one is undefined.
    pub fn sum(&self, index: &str, from: i64, to: i64, names: &[(&str, i64)]) -> Option<BigRational> {
        (from..=to).map(|point| self.at(&[&[(index, point)], names].concat())).sum()
    }

    fn items(&self) -> &[Self] {
        if let Self::Apply(_, items) = self { items } else { &[] }
    }

    fn value(&self, names: &[(&str, i64)]) -> Value {
        let (name, items) = match self {
            Self::Number(n) => return Value::Number(n.clone().into()),
            Self::Name(name) if name == "True" => return Value::Number(integer(1)),
            Self::Name(name) => return Value::Number(integer(names.iter().find(|pair| pair.0 == name).expect(name).1)),
            Self::Apply(name, items) => (name.as_str(), items),
        };
        if name == "Piecewise" {
            return items.iter().find(|piece| piece.items()[1].at(names).unwrap().is_one()).unwrap().items()[0]
                .value(names);
        }
        if let ("Sum", [term, range]) = (name, &items[..]) {
            let [Self::Name(variable), from, to] = range.items() else { panic!("a malformed sum") };
            let [from, to] = [from, to].map(|bound| index(&bound.at(names).unwrap()));
            return term
                .sum(variable, from, to, names)
                .filter(|_| to >= from - 1)
                .map_or(Value::Undefined, Value::Number);
        }
        let values: Vec<_> = items.iter().map(|item| item.value(names)).collect();
        match (name, &values[..]) {
            ("/", [Value::Number(_), Value::Pole]) => Value::Number(integer(0)),
            ("*", [Value::Pole, Value::Pole]) | ("^", [Value::Pole, Value::Number(_)]) => Value::Pole,
            ("*", [Value::Pole, Value::Number(a)] | [Value::Number(a), Value::Pole]) if !a.is_zero() => Value::Pole,
            _ => {
                let numbers = values.into_iter().map(|value| if let Value::Number(a) = value { Some(a) } else { None });
                numbers.collect::<Option<Vec<_>>>().map_or(Value::Undefined, |numbers| function(name, &numbers))
            }
        }
    }
}
