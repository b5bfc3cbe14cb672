//! Counter-traces.

use tlapm_logic::Term;

/// A behaviour that goes through the states, and then repeats those from `loop_start` on.
#[derive(Debug)]
pub(super) struct Lasso {
    /// In each state, the atoms that matter, with their values.
    pub(super) states: Vec<Vec<(usize, bool)>>,
    pub(super) loop_start: usize,
}

impl Lasso {
    pub(super) fn describe(mut self, atoms: &[Term]) -> String {
        self.shorten();
        let mut lines = vec!["the facts hold and the goal does not in this behaviour:".to_owned()];
        for (position, literals) in self.states.iter().enumerate() {
            lines.push(format!("  state {}", position + 1));
            for &(atom, value) in literals {
                let label = if value { "true " } else { "false" };
                let text = atoms[atom].to_string().replace('\n', "\n           ");
                lines.push(format!("    {label}  {text}"));
            }
            if literals.is_empty() {
                lines.push("    anything".to_owned());
            }
        }
        lines.push(format!("  back to state {}, for ever", self.loop_start + 1));
        lines.join("\n")
    }

    /// Starts the loop as early as it can start: a state that its last one can stand for is dropped.
    pub(super) fn shorten(&mut self) {
        while let Some(before) = self.loop_start.checked_sub(1) {
            let Some(last) = self.states.last() else { return };
            if self.states[before].iter().any(|&(atom, value)| last.contains(&(atom, !value))) {
                return;
            }
            let last = self.states.pop().unwrap_or_default();
            self.states[before].extend(last);
            self.states[before].sort_unstable();
            self.states[before].dedup();
            self.loop_start = before;
        }
    }
}
