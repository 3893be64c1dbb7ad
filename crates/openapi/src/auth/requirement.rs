//! Which of an operation's alternatives to meet.

use std::cmp::Reverse;

use crate::spec::SecurityRequirement;

/// How well one scheme of a requirement is met, from worst to best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Standing {
    Missing,
    Expired,
    LacksScopes,
    Met,
    /// A client certificate, which Speclens can neither supply nor see.
    UpToBrowser,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// The operation takes no credentials.
    Open,
    /// It may be called anonymously, and will be.
    Anonymous,
    /// The alternative at this index is met.
    Met(usize),
    /// None is met. What is held for this one is still sent, so that the server has the last word.
    Unmet(usize),
}

impl Verdict {
    /// The alternative whose credentials are sent.
    pub fn chosen(self) -> Option<usize> {
        match self {
            Verdict::Met(index) | Verdict::Unmet(index) => Some(index),
            Verdict::Open | Verdict::Anonymous => None,
        }
    }
}

/// Picks the alternative that is best met; among equals the one with the most credentials, and then the first.
/// `standing` is given a scheme's name and the scopes required of it.
pub fn choose(
    alternatives: &[SecurityRequirement],
    standing: &dyn Fn(&'static str, &[&'static str]) -> Standing,
) -> Verdict {
    let rank = |(index, requirement): (usize, &SecurityRequirement)| {
        let standings: Vec<_> = requirement.iter().map(|(name, scopes)| standing(name, scopes)).collect();
        let held = standings.iter().filter(|it| !matches!(it, Standing::Missing | Standing::UpToBrowser)).count();
        let worst = standings.into_iter().min()?.min(Standing::Met);
        Some((worst > Standing::Missing && held > 0, worst, held, Reverse(index)))
    };
    let Some((_, worst, _, Reverse(index))) = alternatives.iter().enumerate().filter_map(rank).max() else {
        return Verdict::Open;
    };
    match worst {
        Standing::Met => Verdict::Met(index),
        Standing::Missing | Standing::Expired if alternatives.iter().any(Vec::is_empty) => Verdict::Anonymous,
        _ => Verdict::Unmet(index),
    }
}

/// Whether the scopes that a provider says it `granted` include the `required` one. Providers answer in their own
/// spelling: Google gives `email` as `https://…/userinfo.email`, and Entra ID gives `api://app/read` as `read`.
pub fn grants_scope(granted: &[String], required: &str) -> bool {
    let is_long_form = |long: &str, short: &str| {
        let prefix = long.strip_suffix(short).filter(|prefix| prefix.contains("://"));
        prefix.is_some_and(|prefix| prefix.ends_with('/') || prefix.ends_with("/userinfo."))
    };
    // These ask for something other than access, so providers leave them out of the answer.
    let is_instruction = matches!(required, "openid" | "offline_access") || required.ends_with("/.default");
    is_instruction
        || granted.iter().any(|it| it == required || is_long_form(it, required) || is_long_form(required, it))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::first_operation;

    /// `held` lists the schemes that are met. Three more have a standing that their name gives.
    #[track_caller]
    fn check(security: &str, held: &[&str], expected: Verdict) {
        let text = format!("openapi: 3.1.0\nsecurity: [{{z: []}}]\npaths: {{/: {{get: {{security: {security}}}}}}}");
        let standing = |name: &'static str, _: &[&'static str]| match name {
            "tls" => Standing::UpToBrowser,
            "expired" => Standing::Expired,
            "narrow" => Standing::LacksScopes,
            _ if held.contains(&name) => Standing::Met,
            _ => Standing::Missing,
        };
        assert_eq!(choose(&first_operation(&text).security(), &standing), expected);
    }

    #[test]
    fn combinations_alternatives_and_nothing() {
        let security = "[{a: [], b: []}, {c: []}, {}]";
        check(security, &[], Verdict::Anonymous);
        check(security, &["a"], Verdict::Anonymous);
        check(security, &["a", "b"], Verdict::Met(0));
        check(security, &["a", "c"], Verdict::Met(1));
        check(security, &["a", "b", "c"], Verdict::Met(0));
        check("[]", &["z"], Verdict::Open);
        check("[{}]", &["z"], Verdict::Open);
        check("[{}, {a: []}]", &["a"], Verdict::Met(1));
        check("[{a: []}, {b: []}]", &["a", "b"], Verdict::Met(0));
        check("[{a: []}, {a: [], b: []}]", &["a", "b"], Verdict::Met(1));
    }

    #[test]
    fn the_nearest_is_sent_when_none_is_met() {
        check("[{c: []}, {a: [], b: []}]", &[], Verdict::Unmet(0));
        check("[{c: []}, {a: [], b: []}]", &["b"], Verdict::Unmet(1));
        check("[{expired: []}, {narrow: []}]", &[], Verdict::Unmet(1));
        check("[{expired: []}, {a: []}]", &["a"], Verdict::Met(1));
        check("[{expired: []}, {}]", &[], Verdict::Anonymous);
        check("[{narrow: []}, {}]", &[], Verdict::Unmet(0));
    }

    #[test]
    fn a_scope_may_come_back_in_another_spelling() {
        let granted = ["https://www.googleapis.com/auth/userinfo.email", "read", "pets.write"].map(str::to_owned);
        for required in ["email", "read", "api://app/read", "offline_access", "api://app/.default"] {
            assert!(grants_scope(&granted, required), "{required}");
        }
        for required in ["profile", "write", "pets/read", "api://app/unread"] {
            assert!(!grants_scope(&granted, required), "{required}");
        }
    }

    #[test]
    fn a_certificate_is_assumed_but_never_preferred() {
        check("[{tls: []}, {a: []}]", &[], Verdict::Met(0));
        check("[{tls: []}, {a: []}]", &["a"], Verdict::Met(1));
        check("[{tls: []}, {narrow: []}]", &[], Verdict::Unmet(1));
        check("[{tls: [], a: []}]", &[], Verdict::Unmet(0));
    }
}
