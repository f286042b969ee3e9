// The WebAssembly text of the similarity kernel. packages/oracles/similarity/_portable.ts says the same in TypeScript,
// and _kernel.ts beside it describes the memory layout.
import { BLOCK, SCALE, SHIFT, STEP, UNIT } from "../../packages/oracles/similarity/_kernel.ts";

const ROWS = [0, 1, 2, 3];
const each = (text: (row: number) => string): string => ROWS.map(text).join("\n");
const get = (name: string): string => `(local.get $${name})`;
const advance = (name: string, by: number): string => `(local.set $${name} (i32.add ${get(name)} (i32.const ${by})))`;
const floats = (value: number): string => `(v128.const f32x4 ${value} ${value} ${value} ${value})`;
const f32 = (operation: string, ...operands: string[]): string => `(f32x4.${operation} ${operands.join(" ")})`;

/** Turns four dot products, with their slack added, into similarities in units. */
type Finish = (dots: string, row: number, half: number) => string;

const cosine: Finish = (dots) => `(i32x4.shr_s ${dots} (i32.const ${SHIFT}))`;

/** `inUnits` maps a squared distance in $x to no less than the similarity, for one half of a panel. */
function byDistance(inUnits: (half: number) => string): Finish {
  return (dots, row, half) => {
    const a = get("a"), b = get("b"), lengths = f32("add", f32("mul", a, a), f32("mul", b, b));
    const cross = f32("mul", f32("mul", a, b), f32("mul", f32("convert_i32x4_s", dots), floats(2 / SCALE ** 2)));
    // Adding 2²³ leaves the nearest whole number in the low bits, and the further 1 makes that an upper bound.
    return `(block (result v128)
      (local.set $a (v128.load32_splat ${get(`record${row}`)}))
      (local.set $b (v128.load offset=${16 * half} ${get("lengths")}))
      (local.set $x ${f32("pmax", floats(0), f32("sub", f32("mul", lengths, floats(1 - 2 ** -19)), cross))})
      (i32x4.sub ${f32("add", inUnits(half), floats(2 ** 23 + 1))} ${floats(2 ** 23)}))`;
  };
}

const inverseOf = (divisor: string): Finish => byDistance(() => f32("div", floats(UNIT), divisor));

const nearnessBy = (distance: string): Finish =>
  byDistance((half) => f32("mul", `(v128.load offset=${16 * half} ${get("scales")})`, f32("sub", floats(1), distance)));

/** The Taylor polynomial of exp(x / 16), which errs downward, squared four times. */
const EXPONENTIAL = `(block (result v128)
  (local.set $x ${
  [3, 2, 1].reduce(
    (inner, k) => f32("add", floats(1), f32("mul", f32("mul", get("x"), floats(1 / (16 * k))), inner)),
    f32("add", floats(1), f32("mul", get("x"), floats(1 / 64))),
  )
})
  ${`(local.set $x ${f32("mul", get("x"), get("x"))})`.repeat(4)}
  ${get("x")})`;

function multiplyPair(pair: number): string {
  const add = (sum: string, targets: string): string =>
    `(local.set $${sum} (i32x4.add ${get(sum)} (i32x4.dot_i16x8_s ${get("x")} ${get(targets)})))`;
  const row = (r: number): string =>
    `(local.set $x (v128.load32_splat offset=${4 * pair} ${get(`from${r}`)})) ${add(`low${r}`, "a")} ${
      add(`high${r}`, "b")
    }`;
  return `(local.set $a (v128.load offset=${32 * pair} ${get("panel")}))
    (local.set $b (v128.load offset=${32 * pair + 16} ${get("panel")}))
    ${each(row)}`;
}

/** Four elements against eight targets at a time: eight sums stay in registers. */
function fill(name: string, finish: Finish): string {
  return `(func (export "${name}") (param $panel i32) (param $scales i32) (param $count i32)
    (param $record0 i32) (param $size i32)
    ${each((r) => `(param $out${r} i32)`)}
    (local $record1 i32) (local $record2 i32) (local $record3 i32) (local $lengths i32) (local $at i32) (local $done i32)
    (local $a v128) (local $b v128) (local $x v128) ${
    each((r) => `(local $from${r} i32) (local $low${r} v128) (local $high${r} v128)`)
  }
    ${each((r) => r ? `(local.set $record${r} (i32.add ${get(`record${r - 1}`)} ${get("size")}))` : "")}
    (loop $panels
      ${each((r) => `(local.set $low${r} (local.tee $high${r} (v128.load32_splat offset=4 ${get(`record${r}`)})))`)}
      (local.set $lengths ${get("panel")})
      ${advance("panel", 32)}
      (local.set $at (i32.const 8))
      (loop $pairs
        ${each((r) => `(local.set $from${r} (i32.add ${get(`record${r}`)} ${get("at")}))`)}
        ${Array.from({ length: STEP / 2 }, (_, pair) => multiplyPair(pair)).join("\n")}
        ${advance("panel", 16 * STEP)} ${advance("at", 2 * STEP)}
        (br_if $pairs (i32.lt_u ${get("at")} ${get("size")})))
      ${
    each((r) => `
      (v128.store (i32.add ${get(`out${r}`)} ${get("done")})
        (i16x8.narrow_i32x4_u ${finish(get(`low${r}`), r, 0)} ${finish(get(`high${r}`), r, 1)}))`)
  }
      ${advance("done", 16)} ${advance("scales", 32)}
      (br_if $panels (i32.lt_u ${get("done")} (i32.shl ${get("count")} (i32.const 1))))))`;
}

/** Puts a row into a list that ascends by score, if it beats the last entry. */
const INSERT = `(func $insert (param $list i32) (param $last i32) (param $score i32) (param $row i32)
    (local $at i32)
    (local.set $at (i32.add ${get("list")} ${get("last")}))
    (if (i32.ge_s ${get("score")} (i32.load ${get("at")})) (then (return)))
    (block $placed (loop $shift
      (br_if $placed (i32.eq ${get("at")} ${get("list")}))
      (br_if $placed (i32.le_s (i32.load (i32.sub ${get("at")} (i32.const 8))) ${get("score")}))
      (i64.store ${get("at")} (i64.load (i32.sub ${get("at")} (i32.const 8))))
      ${advance("at", -8)}
      (br $shift)))
    (i32.store ${get("at")} ${get("score")})
    (i32.store offset=4 ${get("at")} ${get("row")}))`;

/** Sets a bit of $mask for each of a panel's rows that beats the last in query r's list, and stores the scores. */
function scoreRows(r: number): string {
  const half = (sum: string, side: number): string => `
    (local.set $a (i32x4.sub (v128.load offset=${16 * side} ${get("head")}) (i32x4.shl ${get(sum)} (i32.const 1))))
    (v128.store offset=${32 * r + 16 * side} ${get("scores")} ${get("a")})
    (i32x4.lt_s ${get("a")} ${get("x")})`;
  return `(local.set $x (v128.load32_splat (i32.add ${get(`list${r}`)} ${get("last")})))
    ${half(`low${r}`, 0)} ${half(`high${r}`, 1)}
    i16x8.narrow_i32x4_s i16x8.bitmask (i32.const ${8 * r}) i32.shl ${get("mask")} i32.or (local.set $mask)`;
}

const pickList = (bit: number, set: string, clear: string): string =>
  `(select ${set} ${clear} (i32.and ${get("at")} (i32.const ${4 * bit})))`;

const NEAREST = `(func (export "nearest") (param $panel i32) (param $end i32) (param $size i32) (param $last i32)
    (param $scores i32) ${each((r) => `(param $record${r} i32)`)} ${each((r) => `(param $list${r} i32)`)}
    (local $head i32) (local $at i32) (local $mask i32) (local $a v128) (local $b v128) (local $x v128)
    ${each((r) => `(local $from${r} i32) (local $low${r} v128) (local $high${r} v128)`)}
    (loop $panels
      ${each((r) => `(local.set $low${r} (local.tee $high${r} ${floats(0)}))`)}
      (local.set $head ${get("panel")})
      ${advance("panel", 64)}
      (local.set $at (i32.const 0))
      (loop $pairs
        ${each((r) => `(local.set $from${r} (i32.add ${get(`record${r}`)} ${get("at")}))`)}
        ${multiplyPair(0)} ${multiplyPair(1)}
        ${advance("panel", 64)} ${advance("at", 8)}
        (br_if $pairs (i32.lt_u ${get("at")} ${get("size")})))
      ${each(scoreRows)}
      (if ${get("mask")} (then (loop $bits
        (local.set $at (i32.shl (i32.ctz ${get("mask")}) (i32.const 2)))
        (call $insert
          ${pickList(16, pickList(8, get("list3"), get("list2")), pickList(8, get("list1"), get("list0")))}
          ${get("last")}
          (i32.load (i32.add ${get("scores")} ${get("at")}))
          (i32.load offset=32 (i32.add ${get("head")} (i32.and ${get("at")} (i32.const 31)))))
        (br_if $bits (local.tee $mask (i32.and ${get("mask")} (i32.sub ${get("mask")} (i32.const 1))))))))
      (br_if $panels (i32.lt_u ${get("panel")} ${get("end")}))))`;

const commonIn = (word: number): string =>
  `(i64.popcnt (i64.and (i64.load offset=${8 * word} ${get("a")}) (i64.load offset=${8 * word} ${get("b")})))`;

const COMMON_BITS = `(func (export "commonBits") (param $a i32) (param $b i32) (param $size i32) (result i32)
    (local $count i64)
    (loop $blocks
      ${get("count")} ${each((word) => `${commonIn(word)} i64.add`)} (local.set $count)
      ${advance("a", BLOCK)} ${advance("b", BLOCK)} ${advance("size", -BLOCK)}
      (br_if $blocks ${get("size")}))
    (i32.wrap_i64 ${get("count")}))`;

const OVER_FLOOR = `(i16x8.sub_sat_u
  (v128.load (i32.add ${get("row")} ${get("at")})) (v128.load (i32.add ${get("floor")} ${get("at")})))`;
const NEXT_EIGHT = `${advance("at", 16)}
  (br_if $eights (i32.lt_u ${get("at")} (i32.shl ${get("count")} (i32.const 1))))`;

export const KERNEL_SOURCE: string = `(module
  (import "env" "memory" (memory 1 65536 shared))
  ${fill("cosine", cosine)}
  ${fill("euclidean", inverseOf(f32("add", floats(1), f32("sqrt", get("x")))))}
  ${fill("rbf", inverseOf(EXPONENTIAL))}
  ${fill("nearness", nearnessBy(f32("sqrt", get("x"))))}
  ${fill("squaredNearness", nearnessBy(get("x")))}
  ${INSERT}
  ${NEAREST}
  ${COMMON_BITS}

  (func (export "excess") (param $row i32) (param $floor i32) (param $count i32) (result i32)
    (local $at i32) (local $sum v128)
    (loop $eights
      (local.set $sum (i32x4.add ${get("sum")} (i32x4.extadd_pairwise_i16x8_u ${OVER_FLOOR})))
      ${NEXT_EIGHT})
    ${each((lane) => `(i32x4.extract_lane ${lane} ${get("sum")})`)}
    i32.add i32.add i32.add)

  (func (export "above") (param $row i32) (param $floor i32) (param $count i32) (param $out i32) (result i32)
    (local $at i32) (local $mask i32) (local $found i32)
    (loop $eights
      (local.set $mask (i16x8.bitmask (i16x8.ne ${OVER_FLOOR} ${floats(0)})))
      (if ${get("mask")} (then (loop $bits
        (i32.store (i32.add ${get("out")} (i32.shl ${get("found")} (i32.const 2)))
          (i32.add (i32.shr_u ${get("at")} (i32.const 1)) (i32.ctz ${get("mask")})))
        ${advance("found", 1)}
        (br_if $bits (local.tee $mask (i32.and ${get("mask")} (i32.sub ${get("mask")} (i32.const 1))))))))
      ${NEXT_EIGHT})
    ${get("found")}))`;
