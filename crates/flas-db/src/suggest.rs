//! "Did you mean": finding the name that a misspelling most likely stands for.

/// The candidate nearest to `written`, if one is near enough to be a slip of the fingers.
/// Ties go to the first in the alphabet, so the answer does not depend on the candidates' order.
pub fn closest_name<'a>(
    written: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    let length = written.chars().count();
    let allowed = if length < 3 { 0 } else { ((length + 1) / 3).min(3) };
    let lowered = written.to_lowercase();
    candidates
        .into_iter()
        .filter(|candidate| *candidate != written && candidate.len().abs_diff(written.len()) <= 3)
        .map(|candidate| (strsim::osa_distance(&lowered, &candidate.to_lowercase()), candidate))
        .filter(|(distance, _)| *distance <= allowed)
        .min()
        .map(|(_, candidate)| candidate)
}
