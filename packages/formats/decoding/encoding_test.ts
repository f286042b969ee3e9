import assert from "node:assert/strict";
import { readGraph, readTable } from "../mod.ts";

/** Encodes text by looking each character up among all those of one or two bytes. */
function encode(text: string, encoding: string): Uint8Array {
  const decoder = new TextDecoder(encoding);
  const codes = new Map<string, number[]>();
  for (let code = /^(shift|gbk|big5|euc)/.test(encoding) ? 0xfefe : 0xff; code > 0; code--) {
    const bytes = code > 0xff ? [code >> 8, code & 0xff] : [code];
    if (code <= 0xff || code > 0x8100) codes.set(decoder.decode(Uint8Array.from(bytes)), bytes);
  }
  return Uint8Array.from([...text].flatMap((character) => codes.get(character)!));
}

const tableOf = (names: string[]) => `name,x\n${names.map((name, i) => `${name},${i}.5\n`).join("")}`;

Deno.test("text in another encoding is refused, with a choice that reads it", async () => {
  for (
    const [encoding, text] of [
      ["windows-1251", "Москва,Уфа,Тверь"],
      ["windows-1251", "Oslo,Rome,Уфа"],
      ["koi8-r", "Москва,Казань"],
      ["ibm866", "Москва,Казань"],
      ["windows-1253", "Αθήνα,Πάτρα"],
      ["windows-1255", "חיפה,אילת"],
      ["windows-1256", "القاهرة,دبي"],
      ["windows-874", "กรุงเทพ,ภูเก็ต"],
      ["windows-1250", "Łódź,Kraków,Wrocław,Poznań"],
      ["windows-1254", "İstanbul,Çankırı,Gümüşhane,Muğla"],
      ["shift_jis", "東京,大阪,京都"],
      ["shift_jis", "トヨタ,ホンダ"],
      ["gbk", "北京,上海,广州"],
      ["big5", "台北,高雄"],
      ["euc-kr", "서울,부산"],
      ["euc-jp", "東京,大阪"],
      ["macintosh", "Zürich,Orléans"],
    ]
  ) {
    const names = text.split(",");
    const bytes = encode(tableOf(names), encoding);
    await assert.rejects(readTable(bytes), new RegExp(`line \\d: .*set encoding.* ${encoding} \\(`), text);
    assert.deepEqual((await readTable(bytes, { encoding })).labels, names);
  }
  assert.deepEqual((await readTable(encode(tableOf(["東京"]), "shift_jis"), { encoding: "cp932" })).labels, ["東京"]);
});

Deno.test("Windows-1252 is read, even where one word is all that shows it", async () => {
  const words = "Zürich,São João,Conceição,Þórshöfn,þýðing,Ærøskøbing,Jyväskylä,Hämeenkyrö,Œuvre,créée,à,Å,çà,GRÖSSE," +
    "Größe,¿Qué?,¡Olé!,«\u00a0été\u00a0»,l’été…,“Café”,€€€,£m,m³,µg/m³,°C,Nº,1ª,½ l,±,Intel®Core™,Škoda,Smith†,a×b," +
    "jäääär,São–Luís,Müller-Lüdenscheid,Ø 5 €,§ 3,©ACME,Citroën,Logroño,d´água";
  for (const word of words.split(",")) {
    assert.deepEqual((await readTable(encode(tableOf([word, "b"]), "windows-1252"))).labels, [word, "b"]);
  }
});

Deno.test("text that names its encoding is read in it", async () => {
  const xml = '<?xml version="1.0" encoding="windows-1251"?><graphml><node id="Уфа"/><edge source="Уфа" target="Уфа"/>';
  assert.deepEqual((await readGraph(encode(`${xml}</graphml>`, "windows-1251"))).ids, ["Уфа"]);
  assert.deepEqual((await readTable(encode(tableOf(["\x1b$BEl5~\x1b(B"]), "latin1"))).labels, ["東京"]);
});
