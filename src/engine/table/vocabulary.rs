//! The words by which tables in the usual languages mark totals, notes and headings. In each list,
//! spaces part the entries, and an underscore joins the words of one.

use super::header::words;

/// Words that mean a total.
pub const TOTALS: &str = "total totals totale totales totali totaux totais totaal totalen totalt \
    totalsum eindtotaal grandtotal summe summen insgesamt ialt sammanlagt yhteensä kokku iš_viso \
    kopā ogółem łącznie celkem celkom součet összesen ukupno skupaj toplam jumlah tổng итого итог \
    всего всього усього общо укупно σύνολο συνολο المجموع الإجمالي סהכ कुल योग รวม 計 计 계 i_alt \
    סה_כ amount_due to_pay à_payer zu_zahlen te_betalen att_betala";
/// Words that mean a total, and other things too.
pub const SUMS: &str = "sum sums summa somme somma soma suma zusammen ensemble overall altogether \
    samlet razem spolu сумма разом";
/// Short words that do so only where they stand apart.
pub const SHORT_SUMS: &str = "all tot ttl alle alla tous toutes todos todas tutti tutte both \
    everyone everything combined gesamt ges";
pub const SUBTOTALS: &str = "subtotal subtotals subtotale subtotaal sub_total sous_total delsum \
    delsumma mezisoučet zwischensumme 小計 小计 소계";
/// Parts of longer words that mean a total.
pub const TOTAL_PARTS: &str = "gesamt endsumme rechnungssumme monatssumme jahressumme nettosumme \
    bruttosumme endbetrag rechnungsbetrag totaalbedrag totalbetrag 合計 小計 総計 總計 累計 总计 合计 \
    小计 总和 总额 總額 합계 소계 총계";
pub const BALANCES: &str = "balance saldo solde zůstatek egyenleg bakiye остаток баланс \
    brought_forward carried_forward";
pub const BALANCE_PARTS: &str = "kontostand anfangssaldo endsaldo schlusssaldo beginsaldo \
    eindsaldo übertrag 残高 余额 잔액";
/// Labels that are one of these and no more.
pub const STATISTICS: &str = "average avg mean median count durchschnitt mittelwert anzahl moyenne \
    promedio média gemiddelde среднее 平均 number_of_transactions number_of_rows row_count";

/// After a word for a total, these bring in what it is the total of.
pub const PREPOSITIONS: &str = "for of für pour des du de del della por para per voor för за по";
/// Words that only say which total or balance it is.
pub const QUALIFIERS: &str = "the and in on at as to by all sub grand net gross due payable paid \
    amount value final running cumulative overall general incl including excl excluding before \
    after with without tax taxes vat gst invoice order bill account statement period date today \
    day daily week weekly month monthly quarter quarterly year yearly annual ytd mtd opening \
    closing starting beginning ending start end previous prior current available ledger new old \
    outstanding remaining forward brought carried page section above result cost costs price \
    revenue revenues income expense expenses expenditure spend spending spent sales assets \
    liabilities equity profit loss operating other debit debits credit credits deposits \
    withdrawals payments charges fees purchases transactions hours quantity qty units population \
    persons people ages sexes world industries countries categories together \
    netto brutto betrag summe kosten ergebnis preis umsatz einnahmen ausgaben inkl exkl mwst am \
    vom zum alter neuer ht ttc tva général générale au le la à initial ancien nouveau précédent \
    créditeur débiteur iva geral generale anterior inicial actual atual iniziale finale a pagar \
    btw moms на к оплате начало конец \
    january february march april may june july august september october november december \
    jan feb mar apr jun jul aug sep sept oct nov dec";
/// Words that make a label the name of a firm.
pub const FIRMS: &str = "ltd limited inc llc llp plc corp co company gmbh ag kg sa sas sarl srl \
    spa bv nv ab oy pty";

const NOTES: &str = "source sources data_source note notes footnote footnotes nb quelle quellen \
    hinweis anmerkung anmerkungen stand fuente fuentes nota notas fonte fonti bron bronnen källa \
    kilde lähde źródło zdroj forrás kaynak champ lecture источник примечание 出典 資料 注 来源 자료";
const HEADINGS: &str = "name item region country state city town county area category product \
    sector industry indicator series variable year age group label description department geo \
    land bundesland jahr gebiet pays région année país región año paese regione anno regio jaar \
    страна регион год";
const MEASURES: &str = "amount value price cost quantity qty count number population share betrag \
    wert preis kosten menge anzahl anteil einwohner montant valeur prix quantité nombre importe \
    valor precio cantidad importo valore prezzo quantità bedrag waarde prijs aantal belopp \
    сумма цена количество 金額 数量 金额";
const CURRENCY_HEADINGS: &str = "currency currency_code ccy währung waehrung devise moneda moeda \
    divisa valuta munt waluta měna валюта 通貨 币种";

/// Whether a cell opens as in `Source: ...` or `© ...`.
pub fn opens_note(cell: &str) -> bool {
    let key = cell.split_once([':', '：']).map(|(key, _)| key);
    cell.starts_with('©') || key.is_some_and(|key| is_one_of(NOTES, key))
}

/// Whether a cell starts with a usual title for a column of labels.
pub fn starts_as_heading(cell: &str) -> bool {
    words(cell).first().is_some_and(|first| has(HEADINGS, first))
        && !cell.contains(|digit: char| digit.is_ascii_digit())
}

/// Whether it is such a title and no more.
pub fn is_heading(cell: &str) -> bool {
    is_one_of(HEADINGS, cell)
}

/// Whether a cell starts with a usual title for a column of numbers.
pub fn heads_numbers(cell: &str) -> bool {
    words(cell).first().is_some_and(|first| has(MEASURES, first))
}

pub fn heads_currencies(title: &str) -> bool {
    is_one_of(CURRENCY_HEADINGS, title)
}

/// Whether a text, whatever its case and punctuation, is an entry of a list.
pub fn is_one_of(list: &str, text: &str) -> bool {
    has(list, &words(text).join("_"))
}

pub fn has(list: &str, entry: &str) -> bool {
    list.split(' ').any(|known| known == entry)
}
