//! Encodings, positions, tabs and limits.

use tlapm_syntax::{
    ColumnUnit, DecodeError, LineCol, LineIndex, MAX_CHAIN, MAX_FILE_BYTES, MAX_NESTING,
    STACK_BYTES, decode, parse,
};

use crate::{module, parse_body, problems, shape};

#[test]
fn encodings_give_the_same_text() {
    let text = "a ≜ b \\* “é” 𝔸";
    let marked = format!("\u{feff}{text}");
    let utf16 = |unit: fn(u16) -> [u8; 2]| marked.encode_utf16().flat_map(unit).collect::<Vec<_>>();
    let (little, big) = (utf16(u16::to_le_bytes), utf16(u16::to_be_bytes));
    for bytes in [text.as_bytes(), marked.as_bytes(), &little, &big] {
        assert_eq!(decode(bytes).unwrap(), text);
    }
    assert_eq!(decode(b"\xE2\x89\x9C \x93\xE9\x94").unwrap(), "≜ “é”");
    assert_eq!(decode(b"\xFF\xFEa\0\x00\xD8"), Err(DecodeError::BadUtf16(4)));
    assert_eq!(decode(b"\xFF\xFEa\0b"), Err(DecodeError::BadUtf16(4)));
    assert_eq!(decode(vec![0; MAX_FILE_BYTES + 1]), Err(DecodeError::TooLarge));
}

#[test]
fn line_endings_and_surrounding_text_change_nothing() {
    let clean = module("A == /\\ a \\* note\n     /\\ b");
    let shape_of = |text: &str| {
        let parse = parse(text);
        assert_eq!(parse.problems(), []);
        shape(&parse.module().unwrap())
    };
    let wrapped = format!("---- MODULES (* \" ====\n{clean} (* ? ---- MODULE N ----");
    for text in [clean.replace('\n', "\r\n"), clean.replace('\n', "\r"), wrapped] {
        assert_eq!(shape_of(&text), shape_of(&clean));
    }
}

#[test]
fn positions_in_each_unit() {
    let text = "a\r\n∧𝔸x\ry";
    let lines = LineIndex::new(text);
    let x = (text.find('x').unwrap() as u32).into();
    for (unit, column) in [(ColumnUnit::Bytes, 7), (ColumnUnit::Chars, 2), (ColumnUnit::Utf16, 3)] {
        assert_eq!(lines.line_col(x, unit), LineCol { line: 1, column });
        assert_eq!(lines.offset(LineCol { line: 1, column }, unit), x);
    }
    let rest =
        |line, column| &text[lines.offset(LineCol { line, column }, ColumnUnit::Utf16).into()..];
    assert_eq!([rest(1, 2), rest(1, 99), rest(2, 0), rest(9, 0)], ["𝔸x\ry", "\ry", "y", ""]);
}

#[test]
fn tabs_are_reported_only_where_their_width_matters() {
    assert_eq!(problems("A ==\n\t/\\ a\n\t/\\ \\/ b\n\t   \\/ c"), [""; 0]);
    let mixed = "Init == /\\ a\n\t/\\ b";
    assert_eq!(problems(mixed), ["2:2 ambiguous-tabs"]);
    assert!(shape(&parse_body(mixed).syntax()).contains(r"JUNCTION(/\ a /\ b)"));
}

fn on_stated_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(STACK_BYTES).spawn(test).unwrap().join().unwrap();
}

#[test]
fn deep_input_is_refused_once() {
    on_stated_stack(|| {
        let openers =
            ["(", "F(", "{", "[a |-> ", "<<", "~", "/\\ ", "LET a == ", "[a]_", "WF_[x -> "];
        let others = ["l :: ", "CASE a -> ", "ASSUME ", "p <+> ", "a + ", "a[1].b'", "\\A x \\in "];
        let mut bodies: Vec<_> = (openers.iter().chain(&others))
            .map(|piece| piece.replace("a[1]", "[1]").repeat(MAX_CHAIN + 10))
            .map(|deep| format!("THEOREM {}{deep}", if deep.starts_with("[1]") { "f" } else { "" }))
            .collect();
        bodies.push(format!("THEOREM {}", "(".repeat(100_000)));
        bodies.push("---- MODULE N ----\n".repeat(MAX_NESTING + 1));
        for body in bodies {
            let parse = parse(&module(&body));
            let codes: Vec<_> = parse.problems().iter().map(|problem| problem.code).collect();
            assert_eq!(codes, ["too-deep"], "{}", &body[..30]);
        }
    });
}

#[test]
fn input_within_the_limits_is_read() {
    on_stated_stack(|| {
        let depth = MAX_NESTING - 5;
        let nested = format!("A == {}x{}", "F(".repeat(depth), ")".repeat(depth));
        let chain = format!("B == 1{}", "+1".repeat(MAX_CHAIN - 5));
        let list = format!("C ==\n{}", "/\\ a\n".repeat(2 * MAX_CHAIN));
        let text = module(&[nested, chain, list].join("\n"));
        assert_eq!(parse(&text).problems(), []);
        assert!(parse(&text) == parse(&text));
    });
}
