use super::yaml_readers_agree;

const COMMON_FORMS: [&str; 15] = [
    "# note\n---\na: 1 # note\nb:\n  c: x#y\n\n  'd': \"e\"\n",
    "a:\n- 1\n-\n- b: 2\n  c:\n  - - 3\n    - 4\nd:\n",
    "a:\r\n  - b c\r\n    d\r\n\r\n    e\r\nf: 'g\r\n  h'\r\ni: |\r\n  j\r\n",
    "a: one\n  two\n\n  - three\nb: http://x/y\nc: -1\n",
    "a: 'it''s\n\n  b  \n  c'\nd: \"e\\n\\u00e9\\\"\\\n  \\ f\"\n",
    "a: |\n\n  b\n   c\n  # d\n\ne: |-\n  f\ng: |+\n  h\n\n# note\ni: 1",
    "a: >\n  b\n  c\n\n  d\n    e\n  f\ng: >-\n  h",
    "- |2\n    a\n  b\n- c: >1-\n    d\n",
    "a: []\nb: {}\nc: [d, 'e', [f g], {h: 1, \"i\": [2]},]\n",
    "a: [\n  b, # note\n  c\n]\n",
    "a: &x\n  b: 1\nc:\n  <<: *x\nd: &y [*x]\ne: &x 2\nf: *x\n",
    "  a:\n    b\n  é: 😀\n",
    "a: 1\na: 2\n",
    "a: |+\n  \nb: >\nc: --d\n",
    "a: &x\nb: *x\n",
];

#[test]
fn the_common_forms_are_read_by_both_readers_alike() {
    for text in COMMON_FORMS {
        assert_eq!(yaml_readers_agree(text), Some(true), "{text}");
    }
}

#[test]
fn other_forms_and_errors_are_left_to_the_full_reader() {
    for text in
        ["", "a", "a: !!str 1", "? a\n: b", "a: 1\n---\nb: 2", "a: b: c", "a:\n\tb: 1", "a: *x", "a: 'b", "a: \0"]
    {
        assert_eq!(yaml_readers_agree(text), None, "{text}");
    }
}

#[test]
fn the_readers_never_disagree_on_a_damaged_text() {
    const PIECES: [&str; 34] = [
        "", "", " ", "  ", "\n", "\n", "\n  ", "\r\n", "\t", ":", ": ", "-", "- ", "#", " #", "'", "\"", "\\", "|",
        ">", "+", "1", "[", "]", "{", "}", ",", "&x ", "*x", "a", "a: ", "?", "---", "é",
    ];
    let mut random = fastrand::Rng::with_seed(1);
    let mut accepted = 0;
    for _ in 0..20_000 {
        let mut text = random.choice(COMMON_FORMS).unwrap().to_owned();
        for _ in 0..random.usize(1..5) {
            let start = text.floor_char_boundary(random.usize(..=text.len()));
            let end = text.floor_char_boundary(start + random.usize(..3).pow(random.u32(1..5)));
            text.replace_range(start..end, random.choice(PIECES).unwrap());
        }
        let outcome = yaml_readers_agree(&text);
        assert_ne!(outcome, Some(false), "{text:?}");
        accepted += usize::from(outcome.is_some());
    }
    assert!(accepted > 2_000, "{accepted}");
}
