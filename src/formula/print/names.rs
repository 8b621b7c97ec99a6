//! How each notation writes symbols, calls and binders.

use super::{Grip, Notation, Written};
use crate::formula::functions::{CONSTANTS, FUNCTIONS};
use crate::formula::{Binder, Constant, Formula, Function, Node, fresh_name};
use crate::letters::latex_name;

impl Notation {
    /// The notation whose names this one uses.
    fn words(self) -> Self {
        if self == Self::Infix { Self::Text } else { self }
    }

    /// The place of this notation in the tables of names.
    fn column(self) -> usize {
        self.words() as usize
    }

    pub(super) fn constant(self, constant: Constant) -> &'static str {
        CONSTANTS.iter().find(|(own, _)| *own == constant).map_or("", |(_, names)| names[self.column()])
    }

    pub(super) fn symbol(self, name: &str) -> String {
        if self.is_latex() { latex_name(name) } else { name.to_owned() }
    }

    fn list(self, items: &[Formula]) -> String {
        items.iter().map(|item| self.text(item)).collect::<Vec<_>>().join(", ")
    }

    fn applied(self, name: &str, arguments: &[Formula]) -> Written {
        Grip::Atom.of(format!("{name}{}", self.bracketed(&self.list(arguments))))
    }

    fn subscripted(self, text: &str, index: &Formula) -> String {
        match self {
            Self::Latex => format!("{text}_{{{}}}", self.text(index)),
            _ => format!("{text}_{}", self.at_least(Grip::Atom, self.formula(index))),
        }
    }

    pub(super) fn call(self, function: &Function, arguments: &[Formula]) -> Written {
        let name = FUNCTIONS.iter().find(|(own, ..)| own == function).map_or("", |(_, _, names)| names[self.column()]);
        let is_q = |base: &Formula| *base == Formula::symbol("q");
        match (self.words(), function, arguments) {
            (_, Function::Named(name), _) => self.applied(&self.symbol(name), arguments),
            (_, Function::Cases, [index, branches @ ..]) => Grip::Atom.of(self.cases(index, branches)),
            (Self::Latex, ..) if let Some(text) = self.latex_call(name, function, arguments) => Grip::Power.of(text),
            (_, Function::Hyper(upper), [parameters @ .., x]) => {
                let (upper, lower) = parameters.split_at(*upper);
                Grip::Atom.of(format!("hyper([{}], [{}], {})", self.list(upper), self.list(lower), self.text(x)))
            }
            (Self::Text | Self::Latex, Function::Factorial, [n]) => {
                Grip::Power.of(format!("{}!", self.at_least(Grip::Atom, self.formula(n))))
            }
            (_, Function::Harmonic, [_, order]) if order.is_one() => self.applied(name, &arguments[..1]),
            (_, Function::QBinomial, [_, _, q]) if is_q(q) => self.applied(name, &arguments[..2]),
            (Self::Text, Function::QPochhammer, [_, _, n]) if n.is(Constant::Infinity) => {
                self.applied(name, &arguments[..2])
            }
            (Self::Text, Function::QPochhammer, [a, q, n]) => {
                Grip::Power.of(self.subscripted(&format!("({}; {})", self.text(a), self.text(q)), n))
            }
            (_, Function::QPochhammer, [a, q, n]) if is_q(q) => self.applied(name, &[a.clone(), n.clone()]),
            (_, Function::QPochhammer, [a, q, n]) => {
                let index = fresh_name(&["j", "i"], &|name| arguments.iter().any(|argument| argument.contains(name)));
                let last = if n.is(Constant::Infinity) { n.clone() } else { n - 1 };
                self.formula(&(-(a * q.integer_power(&Formula::symbol(&index))) + 1).multiplied(&index, 0, last))
            }
            (Self::Text | Self::Latex, _, [order, x]) if function.is_bessel() => {
                self.applied(&self.subscripted(name, order), std::slice::from_ref(x))
            }
            _ => self.applied(name, arguments),
        }
    }

    /// The functions that LaTeX writes other than by a name and brackets.
    fn latex_call(self, name: &str, function: &Function, arguments: &[Formula]) -> Option<String> {
        let text = |position: usize| self.text(&arguments[position]);
        Some(match (function, arguments) {
            (Function::Binomial, _) => format!(r"\binom{{{}}}{{{}}}", text(0), text(1)),
            (Function::QBinomial, [_, _, q]) => {
                self.subscripted(&format!(r"\genfrac{{[}}{{]}}{{0pt}}{{}}{{{}}}{{{}}}", text(0), text(1)), q)
            }
            (Function::Rising, [_, n]) => self.subscripted(&self.bracketed(&text(0)), n),
            (Function::QPochhammer, [_, _, n]) => {
                self.subscripted(&self.bracketed(&format!("{}; {}", text(0), text(1))), n)
            }
            (Function::Harmonic, [n, order]) if !order.is_one() => {
                format!("{}^{{({})}}", self.subscripted(name, n), text(1))
            }
            (Function::Harmonic | Function::Fibonacci | Function::Lucas, [n, ..]) => self.subscripted(name, n),
            (Function::ChebyshevT | Function::ChebyshevU | Function::Polygamma, [n, _]) => {
                self.applied(&self.subscripted(name, n), &arguments[1..]).text
            }
            (_, [n, parameters @ .., x]) if function.needs_natural_degree() => {
                let above =
                    if parameters.is_empty() { String::new() } else { format!("^{{({})}}", self.list(parameters)) };
                self.applied(&(self.subscripted(name, n) + &above), std::slice::from_ref(x)).text
            }
            (Function::Floor, _) => format!(r"\left\lfloor {} \right\rfloor", text(0)),
            (Function::Ceiling, _) => format!(r"\left\lceil {} \right\rceil", text(0)),
            (Function::Abs, _) => format!(r"\left|{}\right|", text(0)),
            (Function::Hyper(upper), [parameters @ .., x]) => {
                let (upper, lower) = parameters.split_at(*upper);
                let inside = format!("{}; {}; {}", self.list(upper), self.list(lower), self.text(x));
                format!("{{}}_{{{}}}F_{{{}}}{}", upper.len(), lower.len(), self.bracketed(&inside))
            }
            _ => return None,
        })
    }

    fn cases(self, index: &Formula, branches: &[Formula]) -> String {
        let period = branches.len();
        let n = self.text(index);
        let case = |(residue, branch): (usize, &Formula)| match (self.words(), self.text(branch)) {
            (Self::SymPy, branch) if residue + 1 == period => format!("({branch}, True)"),
            (Self::SymPy, branch) => format!("({branch}, Eq(Mod({n}, {period}), {residue}))"),
            (Self::Text, branch) if period == 2 => format!("{branch} if {n} is {}", ["even", "odd"][residue]),
            (Self::Text, branch) => format!("{branch} if {n} = {residue} mod {period}"),
            (_, branch) => format!(r"{branch} & {n} \equiv {residue} \pmod{{{period}}}"),
        };
        let cases: Vec<_> = branches.iter().enumerate().map(case).collect();
        match self {
            Self::SymPy => format!("Piecewise({})", cases.join(", ")),
            Self::Text | Self::Infix => format!("{{{}}}", cases.join("; ")),
            Self::Latex => format!(r"\begin{{cases}} {} \end{{cases}}", cases.join(r" \\ ")),
        }
    }

    pub(super) fn binder(self, binder: Binder, name: &str, operands: &[Formula]) -> Written {
        if let (Binder::Integral, Node::Symbol(point)) = (binder, operands[operands.len() - 1].node())
            && point != name
            && !operands[0].contains(point)
        {
            return self.formula(&operands[0].substitute(name, &operands[1]).integral(point));
        }
        if self.is_latex() {
            return self.latex_binder(binder, &self.symbol(name), operands);
        }
        let body = self.text(&operands[0]);
        let rest = self.list(&operands[1..]);
        let spelled = |word: &str| if self == Self::SymPy { word.to_owned() } else { word.to_lowercase() };
        Grip::Atom.of(match binder {
            Binder::Sum if self == Self::Infix => format!("Sum({body}, ({name}, {rest}))"),
            Binder::Sum => format!("{}({body}, ({name}, {rest}))", spelled("Sum")),
            Binder::Product => format!("{}({body}, ({name}, {rest}))", spelled("Product")),
            Binder::Integral if rest == name => format!("{}({body}, {name})", spelled("Integral")),
            Binder::Integral | Binder::DefiniteIntegral => format!("{}({body}, ({name}, {rest}))", spelled("Integral")),
            Binder::RootSum if self.words() == Self::Text => format!("sum({body} over the roots {name} of {rest})"),
            // With several symbols, SymPy has to be told which is the variable.
            Binder::RootSum if operands[1].symbols().len() > 1 => {
                format!("RootSum(Poly({rest}, {name}), Lambda({name}, {body}))")
            }
            Binder::RootSum => format!("RootSum({rest}, Lambda({name}, {body}))"),
            Binder::Root(index) => format!("CRootOf({body}, {index})"),
        })
    }

    fn latex_binder(self, binder: Binder, name: &str, operands: &[Formula]) -> Written {
        let body = self.at_least(Grip::Product, self.formula(&operands[0]));
        let text = |position: usize| self.text(&operands[position]);
        Grip::Product.of(match binder {
            Binder::Sum => format!(r"\sum_{{{name} = {}}}^{{{}}} {body}", text(1), text(2)),
            Binder::Product => format!(r"\prod_{{{name} = {}}}^{{{}}} {body}", text(1), text(2)),
            Binder::Integral if text(1) == name => format!(r"\int {body} \, d{name}"),
            Binder::Integral => format!(r"\int^{{{}}} {body} \, d{name}", text(1)),
            Binder::DefiniteIntegral => format!(r"\int_{{{}}}^{{{}}} {body} \, d{name}", text(1), text(2)),
            Binder::RootSum => format!(r"\sum_{{{} = 0}} {body}", text(1)),
            Binder::Root(index) => {
                return Grip::Atom.of(format!(r"\operatorname{{root}}_{{{index}}}{}", self.bracketed(&text(0))));
            }
        })
    }
}
