//! `cache stats`, `gc` and `verify`

use std::time::Duration;

use clap::Args;
use indicatif::{HumanBytes, HumanDuration};
use serde_json::json;

use super::{Context, Outcome};
use crate::exit::Fault;
use crate::report::counted;

const DAY: f64 = 24.0 * 3600.0;
const DEFAULT_MAX_AGE: Duration = Duration::from_secs(90 * DAY as u64);

#[derive(Args)]
pub(super) struct Limits {
    /// Remove what has not been used for this long, such as 12h, 30d or 8w
    #[arg(long, value_name = "AGE", value_parser = parse_age)]
    max_age: Option<Duration>,
    /// Remove what was used longest ago until the store fits in this size, such as 500M or 2G
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    max_size: Option<u64>,
}

pub(super) fn stats(context: &Context) -> Result<Outcome, Fault> {
    let stats = context.checker.store().stats(context.checker.policy())?;
    let is_trusted = |key| context.keys.in_force.contains(key);
    let mut rows = vec![
        (
            "store",
            format!(
                "{} (format {}, {})",
                stats.file.display(),
                stats.format,
                HumanBytes(stats.bytes)
            ),
        ),
        ("modules", stats.modules.to_string()),
        (
            "proofs",
            format!("{}, which took {} to find", stats.proofs, HumanDuration(stats.proving_time)),
        ),
    ];
    rows.extend(stats.by_prover.iter().map(|(prover, count)| ("", format!("{count} by {prover}"))));
    rows.push(("origins", format!("{} proved here", stats.proved_here)));
    rows.push(("", format!("{} replayed here", stats.replayed)));
    for (key, count) in &stats.by_signer {
        rows.push((
            "",
            format!(
                "{count} signed by {key}{}",
                if is_trusted(key) { "" } else { " (not trusted)" }
            ),
        ));
    }
    let counts = [
        ("outdated", stats.outdated),
        ("certificates", stats.certificates),
        ("certifications", stats.certifications),
        ("failures", stats.failures),
        ("hints", stats.hints),
    ];
    rows.extend(counts.map(|(label, count)| (label, count.to_string())));

    let signer = |(key, count)| json!({"key": ToString::to_string(key), "proofs": count, "trusted": is_trusted(key)});
    let mut json = json!({
        "file": stats.file.to_string_lossy(), "format": stats.format, "bytes": stats.bytes, "modules": stats.modules,
        "proofs": stats.proofs, "proving_seconds": stats.proving_time.as_secs_f64(), "provers": stats.by_prover,
        "proved_here": stats.proved_here, "replayed": stats.replayed,
        "signers": stats.by_signer.iter().map(signer).collect::<Vec<_>>(),
    });
    counts.into_iter().for_each(|(label, count)| json[label] = count.into());
    let text = rows.iter().map(|(label, value)| format!("{label:16}{value}\n")).collect();
    Ok(Outcome { text, json, has_failed: false })
}

pub(super) fn collect(context: &Context, limits: &Limits) -> Result<Outcome, Fault> {
    let max_age = limits.max_age.or(limits.max_size.is_none().then_some(DEFAULT_MAX_AGE));
    let removed = context.checker.store().collect_garbage(max_age, limits.max_size)?;
    Ok(Outcome {
        text: format!(
            "removed {} and {}; the store went from {} to {}",
            counted(removed.proofs, "proof"),
            counted(removed.failures, "failure"),
            HumanBytes(removed.bytes_before),
            HumanBytes(removed.bytes_after)
        ),
        json: json!({
            "proofs": removed.proofs, "failures": removed.failures,
            "bytes_before": removed.bytes_before, "bytes_after": removed.bytes_after,
        }),
        has_failed: false,
    })
}

pub(super) fn verify(context: &Context, repair: bool) -> Result<Outcome, Fault> {
    let store = context.checker.store();
    let mut report = context.checker.exchange().verify(repair)?;
    // A store that was too corrupt to read has been replaced by an empty one, which is no pass.
    if !store.is_unsaved() {
        report.faults.extend(store.take_warnings());
    }
    let mut text: String = report.faults.iter().map(|fault| format!("{fault}\n")).collect();
    text += &format!(
        "{}: {} hashed, {} replayed, {} checked; {}",
        counted(report.proofs, "proof"),
        counted(report.hashed, "certificate"),
        report.replayed,
        counted(report.signatures, "signature"),
        counted(report.faults.len(), "fault")
    );
    if repair {
        text += &format!(", {} removed", counted(report.removed, "proof"));
    } else if !report.faults.is_empty() {
        text += ", which --repair removes";
    }
    let json = json!({
        "proofs": report.proofs, "hashed": report.hashed, "replayed": report.replayed,
        "signatures": report.signatures, "faults": report.faults, "removed": report.removed,
    });
    Ok(Outcome { text, json, has_failed: !report.faults.is_empty() })
}

fn parse_age(text: &str) -> Result<Duration, &'static str> {
    // There is no `m`: whoever meant months would lose nearly everything.
    let units = [("s", 1.0), ("min", 60.0), ("h", 3600.0), ("d", DAY), ("", DAY), ("w", 7.0 * DAY)];
    let age = quantity(text, &units).and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    age.ok_or("expected a number and s, min, h, d or w, as in 30d")
}

fn parse_size(text: &str) -> Result<u64, &'static str> {
    let units: Vec<_> =
        ["", "k", "m", "g", "t"].into_iter().zip((0..).map(|power| 1024_f64.powi(power))).collect();
    let text = text.to_lowercase();
    let size =
        quantity(text.strip_suffix("ib").or(text.strip_suffix('b')).unwrap_or(&text), &units);
    size.map(|bytes| bytes as u64).ok_or("expected a number and K, M, G or T, as in 500M")
}

fn quantity(text: &str, units: &[(&str, f64)]) -> Option<f64> {
    let (number, unit) = text
        .split_at(text.find(|it: char| !it.is_ascii_digit() && it != '.').unwrap_or(text.len()));
    Some(number.parse::<f64>().ok()? * units.iter().find(|(name, _)| *name == unit.trim())?.1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ages_and_sizes_have_units() {
        let seconds = |text| parse_age(text).ok().map(|age| age.as_secs());
        assert_eq!(["90s", "1.5h", "2", "1w"].map(seconds), [90, 5400, 172_800, 604_800].map(Some));
        assert_eq!(["6m", "-1d", "d", ""].map(seconds), [None; 4]);
        assert_eq!(
            ["0", "2K", "1.5 MB", "1GiB"].map(parse_size),
            [0, 2048, 3 << 19, 1 << 30].map(Ok)
        );
        assert!(["1x", "1,5G", "G"].map(parse_size).iter().all(Result::is_err));
    }
}
