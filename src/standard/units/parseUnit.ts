import { BASE_SYMBOLS, CUSTOMARY, METRIC, PREFIXES, SI_SPELLINGS } from "./symbols.js";
import { tidy, type Unit, UnitError, unconvertible } from "./unit.js";

interface Scale {
  factor: number;
  offset: number;
  /** Of BASE_SYMBOLS. */
  exponents: number[];
}

const ONE: Scale = { factor: 1, offset: 0, exponents: BASE_SYMBOLS.map(() => 0) };
const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";
const customary = new Map(
  CUSTOMARY.flatMap(([names, definition]) => names.split("|").map((name) => [name, definition])),
);

// An offset has no meaning inside a product: W/°C is W/K.
const times = (a: Scale, b: Scale, power: number): Scale => ({
  factor: a.factor * b.factor ** power,
  offset: 0,
  exponents: a.exponents.map((exponent, i) => exponent + (b.exponents[i] ?? 0) * power),
});

function defined([factor, expression, offset = 0]: [number, string, number?]): Scale | null {
  const scale = scaleOf(expression);
  return scale && { ...scale, factor: factor * scale.factor, offset };
}

function metricScale(symbol: string): Scale | null {
  const base = (BASE_SYMBOLS as readonly string[]).indexOf(symbol);
  if (base >= 0) return { ...ONE, exponents: ONE.exponents.map((_, i) => Number(i === base)) };
  return Object.hasOwn(METRIC, symbol) ? defined(METRIC[symbol] as [number, string]) : null;
}

function symbolScale(symbol: string): Scale | null {
  const lower = symbol.toLowerCase();
  const named = customary.get(lower) ?? (lower.length > 3 ? customary.get(lower.replace(/s$/, "")) : undefined);
  const metric = metricScale(symbol);
  if (metric) return metric;
  for (const [prefix, factor] of Object.entries(PREFIXES)) {
    const scale = symbol.startsWith(prefix) && symbol !== "ft" ? metricScale(symbol.slice(prefix.length)) : null;
    // FT and PSI in capitals are the customary units, not a prefixed tesla or siemens.
    if (scale && !(named && symbol === symbol.toUpperCase())) return { ...scale, factor: scale.factor * factor };
  }
  return named ? defined(named) : null;
}

/** product = term (("*" | "/" | " ") term)*, term = (symbol | "1" | "(" product ")") exponent? */
function scaleOf(written: string): Scale | null {
  const text = written
    .replace(/[⁰¹²³⁴⁵⁶⁷⁸⁹]/g, (digit) => String(SUPERSCRIPTS.indexOf(digit)))
    .replace(/⁻/g, "-")
    .replace(/º/g, "°")
    .replace(/℃/g, "°C")
    .replace(/℉/g, "°F")
    .replace(/\u2126/g, "Ω")
    .trim();
  const whole = symbolScale(text);
  if (whole) return whole;
  const tokens = text.replace(/ per /gi, "/").match(/[A-Za-z]+[Hh]2[Oo]|[\p{L}°%]+|\^?-?\d+|\S/gu) ?? [];
  let at = 0;
  function product(): Scale | null {
    let scale = ONE;
    let sign = 1;
    do {
      const token = tokens[at++] ?? "";
      const term = token === "(" ? product() : token === "1" ? ONE : symbolScale(token);
      if (!term || (token === "(" && tokens[at++] !== ")")) return null;
      const power = /^\^?-?\d+$/.test(tokens[at] ?? "") ? Number(tokens[at++]?.replace("^", "")) : 1;
      scale = times(scale, term, sign * power);
      // Engineers write W/m2K for W/(m2·K), so all that follows a slash divides.
      if (tokens[at] === "/") sign = -1;
      if (/^[/*·⋅.]$/.test(tokens[at] ?? "") && ++at === tokens.length) return null;
    } while (at < tokens.length && tokens[at] !== ")");
    return scale;
  }
  const scale = product();
  return at === tokens.length && scale && scale.factor > 0 && Number.isFinite(scale.factor) ? scale : null;
}

/** `m³/s` from [["m", 3], ["s", -1]]. */
export function composeSymbol(parts: [symbol: string, exponent: number][]): string {
  const side = (sign: number) =>
    parts
      .filter(([, exponent]) => exponent * sign > 0)
      .map(([symbol, exponent]) => {
        const power = String(Math.abs(exponent)).replace(/\d/g, (digit) => SUPERSCRIPTS[Number(digit)] as string);
        return power === "¹" ? symbol : `${/[^\p{L}°]/u.test(symbol) ? `(${symbol})` : symbol}${power}`;
      });
  const [above, below] = [side(1), side(-1)];
  if (!below.length) return above.join("·");
  return `${above.join("·") || "1"}/${below.length > 1 ? `(${below.join("·")})` : below[0]}`;
}

let spellings: Map<string, string> | undefined;

function siSymbolOf({ exponents }: Scale): string {
  spellings ??= new Map(SI_SPELLINGS.toReversed().map((symbol) => [String(scaleOf(symbol)?.exponents), symbol]));
  return (
    spellings.get(String(exponents)) ?? composeSymbol(BASE_SYMBOLS.map((symbol, i) => [symbol, exponents[i] ?? 0]))
  );
}

/** A unit as engineers type it; null if it is not known. */
export function tryParseUnit(text: string): Unit | null {
  const symbol = text.trim();
  if (symbol.length > 64) return null;
  if (/^(dB\(?A?\)?|pH)$/.test(symbol)) return unconvertible(symbol);
  const scale = scaleOf(symbol);
  if (scale) return { symbol, siSymbol: siSymbolOf(scale), factor: tidy(scale.factor), offset: scale.offset };
  return Intl.supportedValuesOf("currency").includes(symbol) ? unconvertible(symbol) : null;
}

const parsed = new Map<string, Unit>();

export function parseUnit(text: string): Unit {
  const unit = parsed.get(text) ?? tryParseUnit(text);
  if (!unit) {
    throw new UnitError(
      `Unknown unit "${text.slice(0, 64)}". Write it as kW, L/s, m3/h, cfm, degC, bar, psi, ft, Btu/h, rpm or %.`,
    );
  }
  if (parsed.size < 1000) parsed.set(text, unit);
  return unit;
}
