//! The words by which tables in the usual languages mark totals, notes and headings.

use std::sync::LazyLock;

use super::header::words;

/// Whole words that label a total.
const TOTALS: &str = "total totals totale totales totali totaux totais totaal totalen totalt \
    totalsum subtotal subtotals subtotale subtotaal eindtotaal grandtotal sum sums summa summe \
    summen somme somma soma suma delsum delsumma insgesamt zusammen ensemble overall altogether \
    ialt sammanlagt samlet yhteensä kokku iš_viso kopā razem ogółem łącznie celkem celkom spolu \
    součet mezisoučet összesen ukupno skupaj toplam jumlah tổng итого итог всего сумма \
    разом всього усього общо укупно σύνολο συνολο المجموع الإجمالي סהכ कुल योग รวม 計 计 계 i_alt \
    סה_כ amount_due to_pay à_payer zu_zahlen te_betalen att_betala";
/// Parts of longer words that do.
const TOTAL_PARTS: &str = "gesamt zwischensumme endsumme rechnungssumme monatssumme jahressumme \
    nettosumme bruttosumme endbetrag rechnungsbetrag totaalbedrag totalbetrag 合計 小計 総計 總計 \
    累計 总计 合计 小计 总和 总额 總額 합계 소계 총계";
const BALANCES: &str = "balance saldo solde zůstatek egyenleg bakiye остаток баланс \
    brought_forward carried_forward";
const BALANCE_PARTS: &str = "kontostand anfangssaldo endsaldo schlusssaldo beginsaldo eindsaldo \
    übertrag 残高 余额 잔액";
/// Labels that are one of these and no more.
const STATISTICS: &str = "average avg mean median count durchschnitt mittelwert anzahl moyenne \
    promedio média gemiddelde среднее 平均 number_of_transactions number_of_rows row_count";
const NOTES: &str = "source sources data_source note notes footnote footnotes nb quelle quellen \
    hinweis anmerkung anmerkungen stand fuente fuentes nota notas fonte fonti bron bronnen källa \
    kilde lähde źródło zdroj forrás kaynak champ lecture источник примечание 出典 資料 注 来源 자료";
const HEADINGS: &str = "name item region country state city town county area category product \
    sector industry indicator series variable year age group label description department geo \
    land bundesland jahr gebiet pays région année país región año paese regione anno regio jaar \
    страна регион год";
const CURRENCY_HEADINGS: &str = "currency currency_code ccy währung waehrung devise moneda moeda \
    divisa valuta munt waluta měna валюта 通貨 币种";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Summary {
    Total,
    Balance,
    Statistic,
}

/// A quick test that every summary's label passes, and few other cells do.
#[inline(always)]
pub fn may_be_summary(cell: &[u8]) -> bool {
    const MAX_LENGTH: usize = 100;
    cell.len() <= MAX_LENGTH && FILTER.passes(cell)
}

/// What kind of summary a cell labels, if any.
#[cold]
pub fn summary(cell: &str) -> Option<Summary> {
    let phrase = format!("_{}_", words(cell).join("_"));
    let has_word = |list: &str| {
        list.split(' ').filter(|word| phrase.contains(word)).any(|word| {
            phrase.match_indices(word).any(|(start, _)| {
                phrase[..start].ends_with('_') && phrase[start + word.len()..].starts_with('_')
            })
        })
    };
    let has_part = |list: &str| list.split(' ').any(|part| phrase.contains(part));
    if has_word(BALANCES) || has_part(BALANCE_PARTS) {
        Some(Summary::Balance)
    } else if has_word(TOTALS) || has_part(TOTAL_PARTS) {
        Some(Summary::Total)
    } else {
        is_one_of(STATISTICS, cell).then_some(Summary::Statistic)
    }
}

/// Whether a cell opens as in `Source: ...` or `© ...`.
pub fn opens_note(cell: &str) -> bool {
    let key = cell.split_once([':', '：']).map(|(key, _)| key);
    cell.starts_with('©') || key.is_some_and(|key| is_one_of(NOTES, key))
}

/// Whether a cell is a usual title for a column of labels.
pub fn is_heading(cell: &str) -> bool {
    words(cell).first().is_some_and(|first| is_one_of(HEADINGS, first))
        && !cell.contains(|digit: char| digit.is_ascii_digit())
}

pub fn heads_currencies(title: &str) -> bool {
    is_one_of(CURRENCY_HEADINGS, title)
}

fn is_one_of(list: &str, text: &str) -> bool {
    let phrase = words(text).join("_");
    list.split(' ').any(|known| known == phrase)
}

/// Rules out most cells at a few instructions a byte, since every row's labels are asked about.
struct Filter {
    /// Each byte with no case, and all ASCII but letters as zero.
    folded: [u8; 256],
    /// By the hash of a word's last three bytes, a bit for its length, counting up to eight.
    lengths: [u8; SLOTS],
    /// Whether a word ends in the bytes of this hash.
    endings: [bool; SLOTS],
}

const SLOTS: usize = 1 << 14;

static FILTER: LazyLock<Box<Filter>> = LazyLock::new(|| {
    let fold =
        |byte: u8| if !byte.is_ascii() || byte.is_ascii_alphabetic() { byte | 0x20 } else { 0 };
    let folded = std::array::from_fn(|byte| fold(byte as u8));
    let mut filter = Box::new(Filter { folded, lengths: [0; SLOTS], endings: [false; SLOTS] });
    let lists = [TOTALS, TOTAL_PARTS, BALANCES, BALANCE_PARTS, STATISTICS];
    for word in lists.iter().flat_map(|list| list.split(' ')) {
        let first = word.chars().next().map_or(0, char::len_utf8);
        let capitalised = word[..first].to_uppercase() + &word[first..];
        for form in [word.to_owned(), word.to_uppercase(), capitalised] {
            let window = form.bytes().fold(0, |window, byte| filter.shift(window, byte));
            let length = form.len().min(8);
            filter.lengths[slot(window, 3)] |= 1 << (length - 1);
            filter.endings[slot(window, length)] = true;
        }
    }
    filter
});

/// The hash of the last bytes in a window.
#[inline(always)]
fn slot(window: u64, length: usize) -> usize {
    let ending = window & u64::MAX >> (64 - 8 * length);
    (ending.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (64 - SLOTS.ilog2())) as usize
}

impl Filter {
    #[inline(always)]
    fn shift(&self, window: u64, byte: u8) -> u64 {
        window << 8 | u64::from(self.folded[usize::from(byte)])
    }

    #[inline(always)]
    fn passes(&self, cell: &[u8]) -> bool {
        let mut window = 0;
        cell.iter().any(|byte| {
            window = self.shift(window, *byte);
            self.lengths[slot(window, 3)] != 0 && self.ends_a_word(window)
        })
    }

    #[cold]
    fn ends_a_word(&self, window: u64) -> bool {
        let lengths = self.lengths[slot(window, 3)];
        (3..=8).any(|length| lengths >> (length - 1) & 1 == 1 && self.endings[slot(window, length)])
    }
}

#[test]
fn a_summary_is_known_in_any_case_and_among_other_words() {
    for label in [
        "Net Total",
        "TOTAL:",
        "Sub-total",
        "(sum)",
        "Gesamtbetrag",
        "Sous-total HT",
        "ИТОГО",
        "Итого за май",
        "I alt",
        "東京都合計",
        "ΣΎΝΟΛΟ",
        "2024 Total",
        "Amount due",
        "Ogółem",
    ] {
        assert!(may_be_summary(label.as_bytes()), "{label}");
        assert_eq!(summary(label), Some(Summary::Total), "{label}");
    }
    assert_eq!(summary("Closing balance"), Some(Summary::Balance));
    assert_eq!(summary("Average"), Some(Summary::Statistic));
    for label in ["Totally Nuts", "Summer camp", "Consumer goods", "Mean Street", "会計", "a"] {
        assert_eq!(summary(label), None, "{label}");
    }
}
