//! Turns what Zenon prints into a proof of our statement of the leaf.
//!
//! Zenon's Isar was written for an older Isabelle/TLA+. Nothing here is trusted: a wrong repair
//! gives a certificate that Isabelle rejects.

use tlapm_logic::Name;

use crate::isabelle::notation;
use crate::isabelle::screen::screen;

/// How Zenon shows that two strings differ, by their characters.
const STRING_METHOD: (&str, &str) = ("by (simp only: zenon_sa_1", "(rule zenon_sa_diff_0b)?)");

/// The repaired proof. There is none where Zenon has a rule but only `sorry` to print for it.
pub(super) fn certificate(printed: &str, strings: &[Name]) -> Option<String> {
    let mut body = String::new();
    for (place, part) in printed.trim().split('"').enumerate() {
        match place % 2 {
            0 => body.push_str(&commands(part)),
            _ => body.extend(["\"", &term(part), "\""]),
        }
    }
    let (opening, rest) = body.split_once('\n')?;
    let abbreviation = |(place, text): (usize, &Name)| {
        format!(" let ?text{place} = \"{}\"\n", notation::string(text))
    };
    let abbreviations: String = strings.iter().enumerate().map(abbreviation).collect();
    let proof = format!("{opening}\n{abbreviations}{rest}\n");
    screen(&proof).is_ok().then_some(proof)
}

/// The positions of the facts that a proof cites.
pub(super) fn used_facts(printed: &str) -> Vec<usize> {
    let mut places: Vec<usize> = printed.lines().filter_map(restated_fact).collect();
    places.sort_unstable();
    places
}

fn restated_fact(line: &str) -> Option<usize> {
    line.trim().strip_prefix("using h")?.strip_suffix(" by blast")?.parse().ok()
}

fn commands(text: &str) -> String {
    // A fact is restated word for word, yet `blast` can take minutes over a large one.
    let line = |line: &str| match restated_fact(line) {
        Some(place) => format!("by (fact h{place})\n"),
        None => line.to_owned(),
    };
    let mut text: String = text.split_inclusive('\n').map(line).collect();
    while let Some(start) = text.find(STRING_METHOD.0)
        && let Some(length) = text[start..].find(STRING_METHOD.1)
    {
        text.replace_range(start..start + length + STRING_METHOD.1.len(), "by simp");
    }
    text
}

fn term(text: &str) -> String {
    let is_word = |c: char| c.is_ascii_alphanumeric() || c == '_' || c == '\'';
    let (mut repaired, mut rest) = (String::new(), text);
    while let Some(start) = rest.find(is_word) {
        let (before, tail) = rest.split_at(start);
        let (word, after) = tail.split_at(tail.find(|c| !is_word(c)).unwrap_or(tail.len()));
        repaired.push_str(before);
        // Isabelle would give a variable that does not occur a type of its own.
        let is_binder =
            ["\\A ", "\\E ", "CHOOSE ", "\\<lambda>"].iter().any(|b| repaired.ends_with(b));
        repaired.push_str(&match word {
            _ if is_binder => format!("({word}::c)"),
            "Succ" => "succ".to_owned(),
            "isa'dotdot" => "intvl".to_owned(),
            // `2` is a constant of its own there, and we write `succ[1]`.
            _ if let Ok(value) = word.parse::<u8>() => {
                format!("({})", notation::unary(value.into()))
            }
            _ if word.starts_with("''") => format!("?text{}", word.trim_matches(['\'', 's'])),
            _ => word.to_owned(),
        });
        rest = after;
    }
    repaired + rest
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::*;

    #[test]
    fn a_proof_is_repaired() {
        let printed = "proof (rule zenon_nnpp)\n have z_Ha:\"(\\\\A b0:(''s0''=isa'dotdot(2, (Succ[v_a]))))\"\n using h3 by blast\nqed\n";
        expect![[r#"
            proof (rule zenon_nnpp)
             let ?text0 = "tla_string(digit_6(digit_1(digit_end)))"
             have z_Ha:"(\\A (b0::c):(?text0=intvl((succ[succ[0]]), (succ[v_a]))))"
            by (fact h3)
            qed
        "#]]
        .assert_eq(&certificate(printed, &["a".into()]).unwrap());
        assert_eq!(used_facts(printed), [3]);
    }

    #[test]
    fn a_proof_with_a_gap_is_not_kept() {
        assert_eq!(certificate("proof (rule zenon_nnpp)\n sorry\nqed\n", &[]), None);
    }
}
