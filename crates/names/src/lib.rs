//! The words of a name, and whether they name a secret. `speclens-openapi` and `speclens-settings` both need this, and
//! neither may depend on the other.

/// These mark a secret wherever they appear, as in `XAUTHTOKEN`.
const SECRET_STEMS: [&str; 12] = [
    "assertion",
    "auth",
    "cookie",
    "credential",
    "jwt",
    "key",
    "passphrase",
    "passw",
    "secret",
    "session",
    "signature",
    "token",
];

/// These count only as whole words, because `footprint`, `shipping` and `design` contain some of them.
const SECRET_WORDS: [&str; 7] = ["cvc", "cvv", "otp", "pass", "pin", "pwd", "sig"];

/// Whether the name of a header, a parameter or a setting, or any other text, suggests a credential.
///
/// It errs towards secrecy: a harmless value that is hidden can be typed again, but a leaked token cannot be recalled.
pub fn names_a_secret(name: &str) -> bool {
    let lower_case = name.to_ascii_lowercase();
    if SECRET_STEMS.iter().any(|stem| lower_case.contains(stem)) {
        return true;
    }
    let words = words_of(name);
    // A digit ends a word too, as in `cvv2`.
    let mut words = words.iter().flat_map(|word| word.split(|character: char| !character.is_ascii_alphabetic()));
    words.any(|word| SECRET_WORDS.contains(&word))
}

/// The words of a name in any of the usual spellings, in lower case.
pub fn words_of(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut follows_lower_case = false;
    for character in name.chars() {
        if follows_lower_case && character.is_uppercase() {
            spaced.push(' ');
        }
        follows_lower_case = character.is_lowercase();
        spaced.push(character.to_ascii_lowercase());
    }
    let words = spaced.split(|character: char| !character.is_alphanumeric());
    words.filter(|word| !word.is_empty()).map(str::to_owned).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn check(names: &[&str], expected: bool) {
        for name in names {
            assert_eq!(names_a_secret(name), expected, "{name}");
        }
    }

    #[test]
    fn a_stem_counts_anywhere_in_a_name() {
        check(&["Authorization", "XAUTH", "oauth_state", "Set-Cookies", "awsCredentials", "myjwt", "accesskey"], true);
        check(&["X-API-Key", "passwd", "PassWord", "passphrase", "client_secret", "JSESSIONID", "usersession"], true);
        check(&["X-Amz-Signature", "csrftoken", "client_assertion"], true);
    }

    #[test]
    fn a_short_word_counts_only_when_it_is_whole() {
        check(&["X-Pwd", "X-OTP", "userPwd", "otpCode", "card_cvc", "CVV2", "db.pass", "PIN", "sig"], true);
        check(&["footprint", "shipping", "design", "passenger", "compass", "signal"], false);
    }

    #[test]
    fn ordinary_names_are_not_secret() {
        check(&["", "Accept", "Content-Type", "X-Request-Id", "limit", "città"], false);
    }

    #[test]
    fn words_are_split_at_capitals_and_punctuation() {
        assert_eq!(words_of("X-userID_v2"), ["x", "user", "id", "v2"]);
    }
}
