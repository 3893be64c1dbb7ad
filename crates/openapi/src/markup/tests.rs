use super::*;

fn base() -> Url {
    Url::parse("https://example.com/api/spec").unwrap()
}

#[test]
fn links_pass_the_scheme_check() {
    let check = |address, expected| assert_eq!(link_url(address, Some(&base())).as_ref().map(Url::as_str), expected);
    check("../docs", Some("https://example.com/docs"));
    check("mailto:a@example.com", Some("mailto:a@example.com"));
    for address in
        ["javascript:x", " JaVa\tScript:x", "data:text/html,x", "file:///x", "blob:https://a/b", "vbscript:x"]
    {
        check(address, None);
    }
}

#[test]
fn only_near_images_load_at_once() {
    let check = |address, expected| {
        assert_eq!(image_source(address, Some(&base())).map(|it| matches!(it, ImageSource::Near(_))), expected);
    };
    check("logo.png", Some(true));
    check("data:image/png;base64,AA==", Some(true));
    check("//other.example/logo.png", Some(false));
    check("data:text/html,x", None);
    check("", None);
    check("#a", None);
    check("javascript:x", None);
}

#[track_caller]
fn check(markdown: &str, expected: &str) {
    assert_eq!(markdown_to_unsafe_html(markdown).replace("&gt;", ">").trim(), expected);
}

/// `text` is one paragraph with no markup in it.
#[track_caller]
fn check_as_written(text: &str) {
    let html = markdown_to_unsafe_html(text).replace("&gt;", ">").replace("&quot;", "\"");
    assert_eq!(html.trim(), format!("<p>{}</p>", text.replace('<', "&lt;")));
}

#[test]
fn renders_markdown() {
    check("[https://a.test](/b)", "<p><a href=\"/b\">https://a.test</a></p>");
    check("<A href=b>https://a.test</A>", "<p><A href=b>https://a.test</A></p>");
    check("[<abbr>a</abbr> https://a.test](/b)", "<p><a href=\"/b\"><abbr>a</abbr> https://a.test</a></p>");
    check("> [!NOTE]\n> a", "<blockquote>\n<p><strong>Note</strong></p>\n<p>a</p>\n</blockquote>");
    check("Bearer <token>, <b>now</b>", "<p>Bearer &lt;token>, <b>now</b></p>");
    check("a<br>b<p>c<!-- hidden -->", "<p>a<br>b<p>c</p>");
    check("<details open><summary>a</summary>b</details>", "<details open><summary>a</summary>b</details>");
    check("<img\n  src='a>b' alt='<form>'>", "<p><img\n  src='a>b' alt='&lt;form>'></p>");
    assert!(markdown_to_unsafe_html("a|b\n-|-\n1|2").contains("<td>2</td>"));
}

#[test]
fn what_is_not_markup_is_shown_as_written() {
    for text in [
        "Send Key <your access key> in the header.",
        "A List<Object> of rows, a Set<Table>, a Page<P> and a Map<String, List<B>>.",
        "Give <a valid key>, the <code> and the <table name>.",
        "<title> and <textarea>, <select>, <template>, <plaintext> and <img> stay",
        "<script>alert(1)</script> runs nowhere",
        "<style>p {}</style>",
        "<user id=\"1\"><name>Ann</name></user>",
        "<FORM id=a><input name=firstChild>",
        "<?xml version=\"1.0\"?> <![CDATA[a]]> <!DOCTYPE a>",
        "<!-- never closed",
    ] {
        check_as_written(text);
    }
    check("<object>\n**a**\n\n`<b>`", "<p>&lt;object>\n<strong>a</strong></p>\n<p><code>&lt;b></code></p>");
    check("```\n<user>\n```", "<pre><code>&lt;user>\n</code></pre>");
    check("<div>List<Object> a <b c=\"d</div>", "<div>List&lt;Object> a &lt;b c=\"d</div>");
    check("<code> then <code>a</code>", "<p>&lt;code> then <code>a</code></p>");
}

#[test]
fn markdown_itself_drops_nothing() {
    check("[Beta]: unstable\n[a]: /a\n\n[a]", "<p>[Beta]: unstable</p>\n<p><a href=\"/a\">a</a></p>");
    check("[//]: # (a comment)", "");
    check("```json [1,\n2]\n```", "<pre><code class=\"language-json\">[1,\n2]\n</code></pre>");
    assert!(markdown_to_unsafe_html("|a|b|\n|-|-|\n|1|on|off|\n|2|").contains("<td>on |off</td>"));
}

#[test]
fn no_word_of_any_mix_of_tags_is_hidden() {
    let pieces = [
        "<object>",
        "<svg>",
        "<script>",
        "</script>",
        "<b>",
        "</b>",
        "<div>",
        "<textarea>",
        "<x y>",
        "<!",
        "<?",
        "\n",
        "\n\n",
        "> ",
        "- ",
        "`",
        "<![CDATA[",
        "<title>",
        "<",
        ">",
        "<table>",
        "<iframe src=a>",
    ];
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..2000 {
        let markdown: String = (0..6).map(|word| format!("{} w{word}. ", random.choice(pieces).unwrap())).collect();
        let (html, mut shown) = (markdown_to_unsafe_html(&markdown), String::new());
        for token in tags::tokens(&html) {
            match token {
                tags::Token::Text(text) => shown += text,
                tags::Token::Tag(tag) => assert!(matches!(element_verdict(&tag.name), Verdict::Keep(_)), "{html}"),
                tags::Token::Comment => {}
            }
        }
        assert!(!shown.contains('<') && (0..6).all(|word| shown.contains(&format!("w{word}."))), "{markdown}: {html}");
    }
}

#[test]
fn bare_addresses_become_links() {
    let link = |address: &str| format!("<a href=\"{address}\">{address}</a>");
    check("See https://a.test/x_y.", &format!("<p>See {}.</p>", link("https://a.test/x_y")));
    check("(https://a.test/b_(c))", &format!("<p>({})</p>", link("https://a.test/b_(c)")));
    check("<div>https://a.test?b&amp;c</div>", &format!("<div>{}</div>", link("https://a.test?b&amp;c")));
    check("At www.a.test", "<p>At <a href=\"https://www.a.test\">www.a.test</a></p>");
    check("<pre>https://a.test</pre>", "<pre>https://a.test</pre>");
    check_as_written("It starts with https:// or www.");
    assert!(!is_plain_paragraph("At www.a.test"));
}

#[test]
fn a_link_leads_here_or_elsewhere() {
    let check = |address, expected: &str| {
        let shown = match link_destination(address, Some(&base())) {
            Some(LinkDestination::Here(fragment)) => format!("#{fragment}"),
            Some(LinkDestination::Elsewhere(url)) => url.into(),
            None => String::new(),
        };
        assert_eq!(shown, expected);
    };
    check("#caps", "#caps");
    check("https://example.com/api/spec#section/A", "#section/A");
    check("spec?v=2#a", "https://example.com/api/spec?v=2#a");
    check("www.example.org/a", "https://www.example.org/a");
    check("example.org", "https://example.org/");
    check("guide.v2.html", "https://example.com/api/guide.v2.html");
    check("tel:112", "tel:112");
    check("mailto:a@b.example.org", "mailto:a@b.example.org");
    check("javascript:x", "");
}

#[test]
fn headings_and_named_elements_are_anchors() {
    let text =
        "## Terms & *Use*\n\nQuota\n---\n\n<a name=\"caps\"></a> <span id='max_size'>a</span>\n\n```\n# code\n```";
    for link in ["Terms-and-Use", "terms--use", "quota", "caps", "max_size"] {
        assert!(has_anchor(text, &anchor_name(link)), "{link}");
    }
    assert!(!has_anchor(text, "code") && !has_anchor(text, ""));
}
