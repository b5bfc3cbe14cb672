//! Pragmas: definitions such as `SMTT(n) == TRUE (*{ by (prover:"smt3"; timeout:@) }*)`.
//!
//! The comment chooses provers and sound rewritings. It can never remove an obligation.

use std::time::Duration;

use tlapm_logic::{Elimination, Op, Term};

/// A prover that a pragma asks for, and how.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Method {
    pub backend: Backend,
    pub time_limit: Option<Duration>,
    /// Z3's `rlimit`, from `SMTT("rN")`.
    pub resource_limit: Option<u32>,
    /// An Isabelle method. Untrusted text.
    pub tactic: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Backend {
    /// Z3, or an SMT solver or first-order prover that we do not drive.
    Smt,
    Cvc,
    Zenon,
    Isabelle,
    Temporal,
}

/// The rewritings that the pragmas in force ask for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Rewrites {
    pub(crate) elimination: Elimination,
    /// `AutoUSE`: the definitions that the elimination opens are usable everywhere.
    pub(crate) auto_use: bool,
    /// `ENABLEDaxioms`: reason about the actions under `ENABLED`.
    pub(crate) enabled_axioms: bool,
    /// `Lambdify` and `LevelComparison` serve to compare formulas that have `ENABLED` in them,
    /// which eliminating it does soundly.
    pub(crate) compare_enabled: bool,
}

/// What the pragmas of one `BY` or `USE` say.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Directives {
    pub(crate) methods: Vec<Method>,
    pub(crate) rewrites: Rewrites,
}

/// What `SMTT("r1")` stands for.
const RESOURCE_UNIT: f64 = 3_000_000.0;

/// A longer limit is of no use, and sums of limits must not overflow.
const MAX_SECONDS: f64 = 1e7;

#[derive(Clone)]
enum Value {
    Text(String),
    Number(f64),
    Unknown,
}

impl Directives {
    /// Adds what a pragma comment says, with `args` for its `@`s.
    pub(crate) fn read(&mut self, comment: &str, args: &[Term]) -> Result<(), String> {
        for clause in clauses(comment) {
            let mut args = args.iter().map(value_of);
            let fields: Vec<(&str, Value)> = (clause.iter())
                .map(|&(key, text)| match text {
                    "@" => (key, args.next().unwrap_or(Value::Unknown)),
                    _ => (key, literal(text)),
                })
                .collect();
            let field =
                |wanted: &str| fields.iter().find(|(key, _)| *key == wanted).map(|f| f.1.clone());
            if let Some(Value::Text(budget)) = field("timeout")
                && resource_limit(&budget).is_none()
            {
                return Err(format!(
                    "Invalid SMT budget \"{budget}\": give seconds, as in 30, or work, as in \"r5\""
                ));
            }
            self.add(&field);
        }
        Ok(())
    }

    fn add(&mut self, field: &dyn Fn(&str) -> Option<Value>) {
        let text = |key| if let Some(Value::Text(text)) = field(key) { Some(text) } else { None };
        let rewrites = &mut self.rewrites;
        let backend = match text("prover").unwrap_or_default().to_lowercase().as_str() {
            "expandenabled" => return rewrites.elimination.enabled = true,
            "expandcdot" => return rewrites.elimination.composition = true,
            "autouse" => return rewrites.auto_use = true,
            "enabledaxioms" => return rewrites.enabled_axioms = true,
            "lambdify" | "levelcomparison" => return rewrites.compare_enabled = true,
            "trivial" => return,
            "zenon" => Backend::Zenon,
            "isabelle" => Backend::Isabelle,
            "ls4" => Backend::Temporal,
            other if other.starts_with("cvc") => Backend::Cvc,
            _ => Backend::Smt,
        };
        let time_limit = match field("timeout") {
            Some(Value::Number(seconds)) => {
                Duration::try_from_secs_f64(seconds.min(MAX_SECONDS)).ok()
            }
            _ => None,
        };
        let resource_limit = text("timeout").and_then(|budget| resource_limit(&budget));
        self.methods.push(Method { backend, time_limit, resource_limit, tactic: text("tactic") });
    }
}

/// The `key:value` pairs of each parenthesised group.
fn clauses(comment: &str) -> Vec<Vec<(&str, &str)>> {
    let (mut clauses, mut fields) = (Vec::new(), Vec::new());
    let (mut start, mut quoted) = (0, false);
    for (at, character) in comment.char_indices() {
        match character {
            '"' => quoted = !quoted,
            '(' if !quoted => start = at + 1,
            ';' | ')' if !quoted => {
                let field = comment[start..at].split_once(':');
                fields.extend(field.map(|(key, value)| (key.trim(), value.trim())));
                start = at + 1;
                if character == ')' {
                    clauses.push(std::mem::take(&mut fields));
                }
            }
            _ => {}
        }
    }
    clauses.retain(|fields| fields.iter().any(|(key, _)| *key == "prover"));
    clauses
}

fn literal(text: &str) -> Value {
    match text.strip_prefix('"').and_then(|text| text.strip_suffix('"')) {
        Some(text) => Value::Text(text.to_owned()),
        None => text.parse().map_or(Value::Unknown, Value::Number),
    }
}

fn value_of(term: &Term) -> Value {
    let number = |term: &Term| term.as_int()?.to_string().parse::<f64>().ok();
    let value = match term.args() {
        [above, below] if term.is(Op::Slash) => {
            number(above).zip(number(below)).map(|(a, b)| a / b)
        }
        _ => number(term),
    };
    let text = || term.as_str().map(|text| Value::Text(text.to_string()));
    value.map(Value::Number).or_else(text).unwrap_or(Value::Unknown)
}

/// The `rlimit` that `"rN"` stands for. To Z3 a limit of 0 would mean none.
fn resource_limit(budget: &str) -> Option<u32> {
    let units: f64 = budget.strip_prefix('r')?.parse().ok()?;
    (units > 0.0).then(|| ((units * RESOURCE_UNIT) as u32).max(1))
}
