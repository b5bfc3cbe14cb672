//! "Did you mean ...?"

/// The end of a message about an unknown name: the nearest known one, if any is near.
pub(crate) fn did_you_mean<S: AsRef<str>>(
    name: &str,
    known: impl IntoIterator<Item = S>,
) -> String {
    let lowercase = name.to_lowercase();
    let nearest = (known.into_iter())
        .filter(|candidate| candidate.as_ref() != name)
        .filter(|candidate| candidate.as_ref().len().abs_diff(name.len()) <= name.len() / 3)
        .map(|candidate| {
            let distance = strsim::osa_distance(&lowercase, &candidate.as_ref().to_lowercase());
            (distance, candidate.as_ref().to_owned())
        })
        .min();
    match nearest {
        Some((distance, nearest)) if distance <= name.len() / 3 => {
            format!("; did you mean `{nearest}`?")
        }
        _ => String::new(),
    }
}
