//! The first of two barriers against untrusted proof text.
//!
//! Isar can embed ML, which could then answer in the checker's place. This barrier admits only
//! plain ASCII text, in which Isabelle sees the same words and strings as we do. The second, in
//! `checker.ML`, goes by Isabelle's own tokens and admits listed commands and methods only.

/// The only Isabelle symbols that a proof may have. The others include cartouches and formal
/// comments, whose antiquotations compile ML even inside a term.
const SYMBOLS: &[&str] = &[
    "lambda",
    "And",
    "Rightarrow",
    "Longrightarrow",
    "Leftrightarrow",
    "forall",
    "exists",
    "not",
    "and",
    "or",
    "noteq",
    "in",
    "notin",
    "subseteq",
    "union",
    "inter",
    "setminus",
    "langle",
    "rangle",
    "mapsto",
    "rightarrow",
    "equiv",
    "le",
    "times",
];

/// Refused here for a clear message, and without starting Isabelle.
const COMMANDS: &[&str] =
    &["sorry", "oops", "oracle", "axiomatization", "lemma", "theorem", "setup", "declare", "end"];

/// Refuses text that could be more than a proof, and says why.
pub(crate) fn screen(proof: &str) -> Result<(), String> {
    if let Some(odd) = proof.chars().find(|&c| !(c.is_ascii_graphic() || c == ' ' || c == '\n')) {
        return Err(format!("a proof may not have the character {odd:?}"));
    }
    proof.match_indices('\\').try_for_each(|(at, _)| screen_escape(&proof[at + 1..]))?;
    if proof.matches('"').count() % 2 == 1 {
        return Err("a string is not closed".to_owned());
    }
    // A method's name may be quoted.
    if let Some(word) = words(proof).find(|word| word.contains("tactic") || word.starts_with("ML"))
    {
        return Err(format!("a proof may not use ML (`{word}`)"));
    }
    proof.split('"').step_by(2).try_for_each(screen_outside_strings)
}

fn screen_escape(rest: &str) -> Result<(), String> {
    let admitted = match rest.strip_prefix('<') {
        Some(symbol) => symbol.split_once('>').is_some_and(|(name, _)| SYMBOLS.contains(&name)),
        // `\092` spells any character, and `\"` would move the end of a string.
        None => !rest.starts_with(|c: char| c.is_ascii_digit() || c == '"'),
    };
    let shown: String = rest.chars().take(12).collect();
    if admitted { Ok(()) } else { Err(format!("a proof may not have the escape `\\{shown}`")) }
}

fn screen_outside_strings(text: &str) -> Result<(), String> {
    let packed: String = text.split_whitespace().collect();
    let signs = ["(*", "{*", "`", "@", "[["];
    let sign = signs.into_iter().find(|sign| packed.contains(sign));
    match sign.or_else(|| words(text).find(|word| COMMANDS.contains(word))) {
        Some(found) => Err(format!("a proof may not have `{found}`")),
        None => Ok(()),
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !(c.is_ascii_alphanumeric() || c == '_'))
}

#[cfg(test)]
mod tests {
    use super::screen;

    #[test]
    fn proofs_pass() {
        for proof in [
            "using assms by (auto intro: setEqualI)",
            "proof -\n have z: \"(\\\\A x:(x \\\\in (a \\\\ b))) & (a @@ b)\" by fact\nqed",
            "by (rule subst [where P=\"(\\<lambda>x. x)\", OF h0 h1])",
        ] {
            assert_eq!(screen(proof), Ok(()), "{proof}");
        }
    }

    #[test]
    fn anything_more_is_refused() {
        for proof in [
            "sorry",
            "oops",
            "\\<proof>",
            "by (tactic \"Skip_Proof.cheat_tac ctxt 1\")",
            "by (\"Pure.raw_tactic\" x)",
            "by (\"t\\097ctic\" x)",
            "ML_prf \"()\" by simp",
            "using [ [quick_and_dirty] ] by simp",
            "by simp lemma other: \"TRUE\" by simp",
            "by simp end",
            "by simp (* \" *) sorry (* \" *)",
            "have \"a\\\" \" sorry \"",
            "have \"TRUE \\<comment> \\<open>x\\<close>\" by simp",
            "by simp \u{2039}x\u{203a}",
        ] {
            assert!(screen(proof).is_err(), "{proof}");
        }
    }
}
