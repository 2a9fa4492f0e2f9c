//! How money is written: the signs of currencies, beside the ISO 4217 codes in the table of units.

use super::table;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Currency {
    /// Its sign or its code.
    pub written: &'static str,
    /// The codes that it may stand for, with spaces between, the likeliest first.
    codes: &'static str,
}

const fn sign(written: &'static str, codes: &'static str) -> Currency {
    Currency { written, codes }
}

const DOLLARS: &str = "USD CAD AUD NZD HKD SGD MXN ARS CLP COP TWD UYU DOP CUP BBD BMD BND BSD \
    BZD FJD GYD JMD KYD LRD NAD SBD SRD TTD XCD ZWL";
const POUNDS: &str = "GBP EGP FKP GIP SHP SSP SYP";
const RUPEES: &str = "INR PKR LKR NPR MUR SCR";
const CROWNS: &str = "SEK NOK DKK ISK";
const FRANCS: &str = "XAF XOF";

/// A sign with a full stop comes before the same sign without one. A lone letter, such as the
/// rand's `R`, is left out, since it is more often a label or a unit.
#[rustfmt::skip]
const SIGNS: &[Currency] = &[
    sign("$", DOLLARS), sign("＄", DOLLARS), sign("¢", DOLLARS), sign("€", "EUR"),
    sign("£", POUNDS), sign("￡", POUNDS), sign("¥", "JPY CNY"), sign("￥", "JPY CNY"),
    sign("円", "JPY"), sign("元", "CNY TWD"), sign("₹", "INR"), sign("₨", RUPEES),
    sign("₽", "RUB"), sign("₩", "KRW KPW"), sign("￦", "KRW KPW"), sign("원", "KRW"),
    sign("₪", "ILS"), sign("₫", "VND"), sign("₺", "TRY"), sign("₴", "UAH"), sign("₦", "NGN"),
    sign("₱", "PHP"), sign("฿", "THB"), sign("₵", "GHS"), sign("GH₵", "GHS"), sign("₡", "CRC"),
    sign("₲", "PYG"), sign("₸", "KZT"), sign("₼", "AZN"), sign("₾", "GEL"), sign("֏", "AMD"),
    sign("₭", "LAK"), sign("₮", "MNT"), sign("៛", "KHR"), sign("৳", "BDT"), sign("؋", "AFN"),
    sign("﷼", "IRR SAR OMR QAR YER"), sign("ƒ", "AWG ANG XCG"), sign("¤", "XXX"),
    sign("US$", "USD"), sign("U$S", "USD"), sign("CA$", "CAD"), sign("C$", "CAD NIO"),
    sign("AU$", "AUD"), sign("A$", "AUD"), sign("NZ$", "NZD"), sign("HK$", "HKD"),
    sign("S$", "SGD"), sign("SG$", "SGD"), sign("R$", "BRL"), sign("NT$", "TWD"),
    sign("MX$", "MXN"), sign("Mex$", "MXN"), sign("AR$", "ARS"), sign("COL$", "COP"),
    sign("RD$", "DOP"), sign("EC$", "XCD"), sign("J$", "JMD"), sign("TT$", "TTD"),
    sign("N$", "NAD"), sign("MOP$", "MOP"), sign("CN¥", "CNY"), sign("JP¥", "JPY"),
    sign("E£", "EGP"), sign("RMB", "CNY"), sign("NIS", "ILS"), sign("VNĐ", "VND"),
    sign("Rs.", RUPEES), sign("Rs", RUPEES), sign("Rp.", "IDR"), sign("Rp", "IDR"),
    sign("RM", "MYR"), sign("Tk", "BDT"), sign("đ", "VND"), sign("TL", "TRY"), sign("Fr.", "CHF"),
    sign("SFr.", "CHF"), sign("kr.", CROWNS), sign("kr", CROWNS), sign("zł", "PLN"),
    sign("Kč", "CZK"), sign("Ft", "HUF"), sign("lei", "RON MDL"), sign("Lek", "ALL"),
    sign("руб.", "RUB BYN"), sign("руб", "RUB BYN"), sign("грн.", "UAH"), sign("грн", "UAH"),
    sign("лв.", "BGN"), sign("лв", "BGN"), sign("дин.", "RSD"), sign("ден.", "MKD"),
    sign("KSh", "KES"), sign("Ksh", "KES"), sign("TSh", "TZS"), sign("USh", "UGX"),
    sign("FCFA", FRANCS), sign("CFA", FRANCS), sign("S/.", "PEN"), sign("S/", "PEN"),
    sign("Bs.", "BOB VES"), sign("Gs.", "PYG"), sign("د.إ", "AED"), sign("ر.س", "SAR"),
];

/// Those whose prices are whole numbers, whether or not a minor unit still exists in law.
const WITHOUT_DECIMALS: &str = "JPY KRW KPW VND IDR HUF ISK CLP COP PYG IRR IQD LAK KHR MMK MNT \
    UZS LBP UGX TZS RWF BIF DJF GNF KMF MGA VUV XAF XOF XPF";
/// Those whose users put them before an amount, and group its thousands with commas.
const WITH_DECIMAL_POINT: &str = "USD GBP JPY INR CAD AUD NZD HKD SGD CNY KRW";

impl Currency {
    /// Every sign, in the order in which to try them on a text. The codes are not among them.
    pub fn signs() -> impl Iterator<Item = Self> {
        SIGNS.iter().copied()
    }

    /// The currency that has this ISO 4217 code, in capitals.
    pub fn of_code(text: &str) -> Option<Self> {
        let is_code = text.len() == 3 && text.bytes().all(|byte| byte.is_ascii_uppercase());
        is_code.then(|| table::currency(text)).flatten().map(|code| sign(code, code))
    }

    /// The currency that has this sign or code.
    pub fn named(text: &str) -> Option<Self> {
        Self::signs().find(|currency| currency.written == text).or_else(|| Self::of_code(text))
    }

    /// The codes that it may stand for, the likeliest first.
    pub fn codes(self) -> impl Iterator<Item = &'static str> {
        self.codes.split(' ')
    }

    /// Whether all that the other may stand for, this may too, as with `$` and `CAD`.
    pub fn covers(self, other: Self) -> bool {
        self.codes == other.codes || other.codes().all(|code| self.codes.contains(code))
    }

    /// Whether it is the sign for a hundredth of its currency.
    pub fn is_cents(self) -> bool {
        self.written == "¢"
    }

    /// Whether amounts of it are written with decimals. If not, `1.200` is in thousands.
    pub fn has_decimals(self) -> bool {
        !self.is_likeliest_among(WITHOUT_DECIMALS)
    }

    /// Whether `25,000` after it is surely in thousands.
    pub fn has_decimal_point(self) -> bool {
        self.is_likeliest_among(WITH_DECIMAL_POINT)
    }

    fn is_likeliest_among(self, codes: &str) -> bool {
        self.codes().next().is_some_and(|code| codes.contains(code))
    }
}

#[test]
fn every_sign_stands_for_known_codes_and_none_hides_a_longer_one() {
    let lists = [WITHOUT_DECIMALS, WITH_DECIMAL_POINT].into_iter().flat_map(|it| it.split(' '));
    for code in Currency::signs().flat_map(Currency::codes).chain(lists) {
        assert!(code == "XXX" || Currency::of_code(code).is_some(), "{code}");
    }
    for (index, earlier) in SIGNS.iter().enumerate() {
        let with_stop = format!("{}.", earlier.written);
        assert!(SIGNS[index..].iter().all(|later| later.written != with_stop), "{with_stop}");
    }
}
