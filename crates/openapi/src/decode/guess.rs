//! Which legacy encoding a text is in.
//!
//! Each language puts a cost on the text as its encoding reads it, roughly in bits, and the cheapest reading wins. A
//! library would bring its own conversion tables into every start of the viewer, although the browser has them all.

use std::ops::RangeInclusive;

use super::Decoder;

pub const WINDOWS_1252: &str = "windows-1252";

/// More than this seldom changes the answer.
const MAX_SAMPLE_BYTES: usize = 4096;
/// Short texts fit many encodings, and most of them are in Windows-1252.
const COST_OF_ANOTHER_ENCODING: usize = 3;

struct Language {
    encoding: &'static str,
    script: Script,
    /// Its most frequent letters outside ASCII, in lower case.
    frequent: &'static str,
}

enum Script {
    /// Accented letters among ASCII ones.
    Latin,
    /// Words of letters outside ASCII, at one byte each.
    Alphabet,
    /// Two bytes to a character. These encodings keep the characters of everyday use in ranges of their own.
    Wide { everyday: &'static [RangeInclusive<u16>] },
}

const LANGUAGES: &[Language] = &[
    latin(WINDOWS_1252, "éèàêçôîùâûëïœ«»’\u{a0}"),
    latin(WINDOWS_1252, "áéíóúñãõçêâôàºª"),
    latin(WINDOWS_1252, "àèéìòù"),
    latin(WINDOWS_1252, "äöüßåé"),
    latin(WINDOWS_1252, "æøåé"),
    latin(WINDOWS_1252, "áéíóúþðæö"),
    latin("windows-1250", "áíéěřčšžýůúňťďľô"),
    latin("windows-1250", "ąęłóśćżźń"),
    latin("windows-1250", "áéíóöőúüű"),
    latin("windows-1250", "čćđšž"),
    latin("windows-1250", "ăâîşţ"),
    latin("windows-1254", "ıİüşçğö"),
    latin("windows-1257", "ąčęėįšųūž"),
    latin("windows-1257", "āčēģīķļņšūž"),
    alphabet("windows-1251", "оеаинтсрвлкмдпуяыізь"),
    alphabet("koi8-r", "оеаинтсрвлкмдпуяызь"),
    alphabet("windows-1253", "αοετινσςρπκμηυλάίέό"),
    alphabet("windows-1255", "יוהלמתארבשנםעד"),
    alphabet("windows-1256", "اليمونرتبةعدسفه"),
    alphabet("windows-874", "านรอกเงมยลวดทสตะไบปคแห\u{e48}\u{e49}\u{e31}\u{e35}\u{e34}\u{e37}"),
    Language {
        encoding: "gbk",
        script: Script::Wide { everyday: &[0xa1a1..=0xa1bf, 0xa3a1..=0xa3bf, 0xb0a1..=0xd7f9] },
        frequent: "的一是不了在有个中为以到和或用户名称数据信息接口请求返回查询获取列表创建新增修改更删除文件类型\
                   时间状态成功失败错误参号码编订单商品管理服务系统登录密地址页大小可无法定设置标目，。：",
    },
    Language {
        encoding: "big5",
        script: Script::Wide { everyday: &[0xa140..=0xa17e, 0xa440..=0xc67e] },
        frequent: "的一是不了在有個中為以到和或使用者名稱數資料訊介面請求傳回查詢取得列表建立新增修改更刪除檔案類型\
                   時間狀態成功失敗錯誤參號碼編訂單商品管理服務系統登入密位址頁大小可無法定設標目，。：",
    },
    Language {
        encoding: "euc-kr",
        script: Script::Wide { everyday: &[0xb0a1..=0xc8fe] },
        frequent: "이다는을를의에가은로하고지기서한니습합입할수있없사용자정보조회목록등생성삭제요청응답파일값\
                   상태시간번호명코드주문품리스트터인증실패공오류대해설게물동",
    },
    Language {
        encoding: "shift_jis",
        script: Script::Wide { everyday: &[0x8140..=0x817a, 0x829f..=0x8396, 0x889f..=0x9872] },
        frequent: JAPANESE,
    },
    Language {
        encoding: "euc-jp",
        script: Script::Wide { everyday: &[0xa1a1..=0xa1db, 0xa4a1..=0xa5f6, 0xb0a1..=0xcfd3] },
        frequent: JAPANESE,
    },
];

const JAPANESE: &str = "のにはをがでとしますたてないるれりせんかーンルトスイッリラクタドデフ、。取得一覧情報名定用";

/// The encoding in which `bytes` read most like a language.
pub fn guess(bytes: &[u8], decoder: Decoder) -> &'static str {
    let sample = sample(bytes);
    let costs = LANGUAGES.iter().filter_map(|language| Some((language.cost(&sample, decoder)?, language.encoding)));
    costs.min_by_key(|&(cost, _)| cost).map_or(WINDOWS_1252, |(_, encoding)| encoding)
}

/// The words that are not ASCII. No encoding has a byte below `0` inside a character.
fn sample(bytes: &[u8]) -> Vec<u8> {
    let mut sample = Vec::new();
    for word in bytes.split(|&byte| byte < b'0').filter(|word| !word.is_ascii()) {
        sample.extend(word.iter().take(MAX_SAMPLE_BYTES));
        sample.push(b' ');
        if sample.len() > MAX_SAMPLE_BYTES {
            break;
        }
    }
    sample
}

impl Language {
    fn cost(&self, sample: &[u8], decoder: Decoder) -> Option<usize> {
        let text = decoder(self.encoding, sample)?;
        let everyday = self.everyday_characters(decoder)?;
        let mut cost = if self.encoding == WINDOWS_1252 { 0 } else { COST_OF_ANOTHER_ENCODING };
        let mut previous = ' ';
        for character in text.chars() {
            cost += self.cost_of_character(character, &everyday) + self.cost_of_pair(previous, character);
            previous = character;
        }
        Some(cost)
    }

    /// Sorted.
    fn everyday_characters(&self, decoder: Decoder) -> Option<Vec<char>> {
        let Script::Wide { everyday } = self.script else { return Some(Vec::new()) };
        // The space keeps a pair that is no character from spoiling the next.
        let pairs = everyday.iter().cloned().flatten().map(u16::to_be_bytes);
        let bytes: Vec<u8> = pairs.flat_map(|[lead, trail]| [lead, trail, b' ']).collect();
        let text = decoder(self.encoding, &bytes)?;
        let mut characters: Vec<char> = text.chars().filter(|&character| character >= '\u{2000}').collect();
        characters.sort_unstable();
        Some(characters)
    }

    fn cost_of_character(&self, character: char, everyday: &[char]) -> usize {
        if character.is_ascii() {
            // Not free, because a wide encoding may take it as the second half of a character.
            return if character.is_ascii_alphabetic() { 2 } else { 4 };
        }
        if character == char::REPLACEMENT_CHARACTER || character.is_control() {
            return 40;
        }
        let is_frequent =
            self.frequent.contains(character) || character.to_lowercase().all(|lower| self.frequent.contains(lower));
        match self.script {
            Script::Wide { .. } if is_frequent => 7,
            Script::Wide { .. } if everyday.binary_search(&character).is_ok() => 12,
            Script::Wide { .. } => 22,
            _ if is_frequent => 5 + usize::from(character.is_uppercase()),
            _ if "\u{a0}‘’“”„«»–—…•€£°©®™§±×µ²³¿¡".contains(character) => 8,
            Script::Alphabet if character.is_alphabetic() => 8 + usize::from(character.is_uppercase()),
            _ => 13,
        }
    }

    fn cost_of_pair(&self, first: char, second: char) -> usize {
        // Windows-1250 has letters where these signs are, and they seldom follow a letter.
        if first.is_alphabetic() && "¿¡£±³".contains(second) {
            return 6;
        }
        let ascii_count = usize::from(first.is_ascii()) + usize::from(second.is_ascii());
        if ascii_count == 2 || !first.is_alphabetic() || !second.is_alphabetic() {
            return 0;
        }
        let for_case = if first.is_lowercase() && second.is_uppercase() { 6 } else { 0 };
        let for_script = match (&self.script, ascii_count) {
            (Script::Latin, 0) | (Script::Wide { .. }, 1) => 3,
            (Script::Alphabet, 1) => 8,
            _ => 0,
        };
        for_case + for_script
    }
}

const fn latin(encoding: &'static str, frequent: &'static str) -> Language {
    Language { encoding, script: Script::Latin, frequent }
}

const fn alphabet(encoding: &'static str, frequent: &'static str) -> Language {
    Language { encoding, script: Script::Alphabet, frequent }
}
