use encoding_rs::Encoding as Standard;

use super::*;

#[track_caller]
fn check(bytes: impl IntoIterator<Item = u8>, text: &str, encoding: Encoding) {
    assert_eq!(decode(bytes.into_iter().collect()), (text.to_owned(), encoding));
}

fn read(bytes: &[u8], charset: Option<&str>) -> Decoded {
    let decoder = |label: &str, bytes: &[u8]| {
        Some(Standard::for_label(label.as_bytes())?.decode_without_bom_handling(bytes).0.into_owned())
    };
    decode_file(bytes.to_vec(), charset, &decoder)
}

#[track_caller]
fn check_file(title: &str, saved_as: &str, charset: Option<&str>) {
    let text = format!("info:\n  title: {title}\n");
    let decoded = read(&Standard::for_label(saved_as.as_bytes()).unwrap().encode(&text).0, charset);
    assert_eq!(decoded.text, text);
    let warning = decoded.warning.unwrap();
    assert!(warning.message.contains(&format!("read as {saved_as}.")), "{}", warning.message);
    assert_eq!(text.find(|character: char| !character.is_ascii()), Some(warning.offset));
}

#[test]
fn decodes_by_content() {
    let text = "a: Café €";
    check(text.bytes(), text, Encoding::Utf8);
    check(*b"a: Caf\xe9 \x80", text, Encoding::Windows1252);
    check("é€".bytes().chain([0xff]), "é€\u{fffd}", Encoding::Utf8);
    for marked in [text.to_owned(), format!("\u{feff}{text}")] {
        check(marked.encode_utf16().flat_map(u16::to_le_bytes), text, Encoding::Utf16);
        check(marked.encode_utf16().flat_map(u16::to_be_bytes), text, Encoding::Utf16);
    }
}

#[test]
fn undoes_a_windows_1252_reading() {
    check(encode_windows_1252("CafÃ© â‚¬").unwrap(), "Café €", Encoding::Utf8);
    assert_eq!(encode_windows_1252("日本"), None);
}

#[test]
fn tells_legacy_encodings_apart() {
    for (title, saved_as) in [
        ("Café", "Windows-1252"),
        ("The owner’s “pets” – 5 €", "Windows-1252"),
        ("Größe ändern", "Windows-1252"),
        ("Informações do usuário", "Windows-1252"),
        ("Přehled uživatelů", "Windows-1250"),
        ("Lista zamówień użytkownika", "Windows-1250"),
        ("Kullanıcı girişi", "Windows-1254"),
        ("Магазин животных", "Windows-1251"),
        ("Список заказов", "KOI8-R"),
        ("Κατάλογος παραγγελιών", "Windows-1253"),
        ("רשימת הזמנות", "Windows-1255"),
        ("قائمة الطلبات", "Windows-1256"),
        ("รายการสินค้า", "Windows-874"),
        ("宠物商店接口", "GBK"),
        ("寵物商店介面", "Big5"),
        ("반려동물 가게", "EUC-KR"),
        ("ペットの一覧", "Shift_JIS"),
        ("ペットの一覧", "EUC-JP"),
    ] {
        for charset in [None, Some("windows-1252"), Some("utf-8")] {
            check_file(title, saved_as, charset);
        }
    }
}

#[test]
fn follows_a_charset_that_fits() {
    check_file("Śląsk", "ISO-8859-2", Some("iso-8859-2"));
    check_file("Café", "Windows-1252", Some("shift_jis"));
    check_file("Café", "Windows-1252", Some("unheard-of"));
    assert_eq!(read("Café".as_bytes(), Some("gbk")), Decoded { text: "Café".to_owned(), warning: None });
}

#[test]
fn keeps_both_halves_of_a_mixed_file() {
    for (before, stray, after, expected) in [
        ("Café: the owner", &b"\x92"[..], "s", "Café: the owner’s"),
        ("宠物商店", b"\x96", "接口", "宠物商店–接口"),
        ("Café ", b"\x93best\x94 cr\xe8me", "", "Café “best” crème"),
    ] {
        let decoded = read(&[before.as_bytes(), stray, after.as_bytes()].concat(), Some("windows-1250"));
        assert_eq!(decoded.text, expected);
        let warning = decoded.warning.unwrap();
        assert_eq!((warning.offset, warning.message.contains("Windows-1252")), (before.len(), true));
    }
}
