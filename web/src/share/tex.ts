// Any text as ASCII that plain pdflatex typesets, with no package and nothing left that TeX could run.

const GREEK =
  "αalpha βbeta γgamma δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi πpi ρrho ςvarsigma " +
  "σsigma τtau υupsilon φvarphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΦPhi ΨPsi ΩOmega";
const SIGNS = "∞infty ≈approx ≤leq ≥geq ≠neq ×times ·cdot ±pm …ldots ↑uparrow ↓downarrow →rightarrow |vert ✓surd";
const LETTERS = "ßss æae ÆAE øo ØO œoe ŒOE łl ŁL";
const ACCENTS: Record<string, string> = {
  "\u0300": "`",
  "\u0301": "'",
  "\u0302": "^",
  "\u0303": "~",
  "\u0304": "=",
  "\u0307": ".",
  "\u0308": '"',
  "\u030a": "r",
  "\u030b": "H",
  "\u030c": "v",
  "\u0327": "c",
};

type Entry = [string, string];
const named = (list: string, write: (name: string) => string) =>
  list.split(" ").map((entry): Entry => [entry.slice(0, 1), write(entry.slice(1))]);
const each = (characters: string, write: (character: string, index: number) => string) =>
  [...characters].map((character, index): Entry => [character, write(character, index)]);

const SPELLINGS = new Map([
  ...named(`${GREEK} ${SIGNS}`, (name) => `$\\${name}$`),
  ...named(LETTERS, (name) => `{\\${name}}`),
  ...each("#%&_", (c) => `\\${c}`),
  ...each("{}", (c) => `$\\${c}$`),
  ...each("<>", (c) => `$${c}$`),
  ...each('\\$^~"`', (c) => `{\\upshape\\ttfamily\\char${c.charCodeAt(0)}}`),
  ...each("₀₁₂₃₄₅₆₇₈₉", (_, digit) => `$_${digit}$`),
  ...each("⁰¹²³⁴⁵⁶⁷⁸⁹", (_, digit) => `$^${digit}$`),
  ["-", "-{}"],
  ["−", "$-$"],
  ["–", "--{}"],
]);

function spell(character: string): string {
  const known = SPELLINGS.get(character);
  if (known) return known;
  if (/^[!-~]$/.test(character)) return character;
  if (/\s/.test(character)) return " ";
  const [, letter, accent = ""] = /^([A-Za-z])(.)$/.exec(character.normalize("NFD")) ?? [];
  if (ACCENTS[accent]) return `\\${ACCENTS[accent]}{${letter}}`;
  return `[U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0")}]`;
}

export const escapeTeX = (text: string): string => [...text.normalize("NFC")].map(spell).join("");

/** pdflatex holds a whole picture in a main memory of 5 million words; LaTeX and TikZ take some of it. */
const ROOM_WORDS = 3_000_000;
/** Estimates: TeX keeps each character of a path's PDF operators as a word. */
const WORDS_A_PATH = 250;
const WORDS_A_POINT = 30;

/** A sentence if a TikZ picture, written a path to a line, is likely to exhaust pdflatex. Otherwise "". */
export function sizeWarning(picture: string): string {
  const [paths, points] = [picture.split("\n").length, picture.split(" -- ").length];
  if (WORDS_A_PATH * paths + WORDS_A_POINT * points <= ROOM_WORDS) return "";
  const size = `With about ${paths.toLocaleString("en")} paths`;
  return `${size} it is probably too large for pdflatex. Compile it with lualatex, or use the SVG or PNG.`;
}
