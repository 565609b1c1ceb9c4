// The kernel's tables of dialects and magics. They stay in use while the kernel is busy or gone.

/** @import { Dialect, Tables } from "./protocol" */

const LANG = /^(%%?)lang[^\S\n]+(.+?)(?:\s--.*)?$/gm;
const ROW_LIKE_A_MAGIC = /\n%%?[a-z]{3}[^\n]{0,40}/g;

export class Catalogue {
  /** @type {Set<string>} the outlines of cells whose %lang does not last, as in a refused cell */
  ignored = new Set();

  /** @param {Tables} tables */
  constructor({ syntax, magics, dialects, first }) {
    this.magic = new RegExp(`^(?:${syntax.magic})`);
    this.comment = new RegExp(`^(?:${syntax.comment})`);
    this.marker = new RegExp(`^(?:${syntax.marker})$`);
    this.magics = new Map(Object.entries(magics));
    this.mistypedMagic = new RegExp(`^\\s*%%?\\s*(?:${[...this.magics.keys()].join("|")})\\b`, "i");
    // In reverse order, so that if two dialects share a name, the first one gets it.
    this.dialects = new Map(
      dialects
        .toReversed()
        .flatMap((each) => [each.name, ...each.aliases].map((name) => [simplified(name), each])),
    );
    this.first = this.dialectNamed(first);
  }

  /** @param {string | null | undefined} name */
  dialectNamed(name) {
    return this.dialects.get(simplified(name ?? "")) ?? null;
  }

  /**
   * Whether it is a magic, a comment or one of nbgrader's markers.
   * @param {string} line
   */
  isPreamble(line) {
    return this.magic.test(line) || this.comment.test(line) || this.marker.test(line);
  }

  /**
   * The lines above a cell's program.
   * @param {string} text
   */
  preambleOf(text) {
    for (const { 0: line, index } of text.matchAll(/[^\n]+/g)) {
      if (line.trim() && !this.isPreamble(line)) return text.slice(0, index);
    }
    return text;
  }

  /**
   * All of a cell that can affect later cells: its preamble, and any magic that is misplaced in
   * its program, for which the kernel would refuse the cell. A dot stands for the other rows.
   * @param {string} text
   */
  outlineOf(text) {
    const preamble = this.preambleOf(text);
    const misplaced = preamble && text.slice(preamble.length).match(ROW_LIKE_A_MAGIC);
    return misplaced ? `${preamble}.${misplaced.join("")}` : preamble;
  }

  /**
   * A cell's dialect and that of the cells after it. This is a guess, which the kernel's preview
   * may correct, but the next key cannot wait for that.
   * @param {string} outline
   * @param {Dialect | null} inherited
   */
  dialectsOf(outline, inherited) {
    let [own, lasting] = [inherited, inherited];
    for (const [, signs, name] of this.preambleOf(outline).matchAll(LANG)) {
      const dialect = this.dialectNamed(name);
      own = dialect ?? own;
      if (dialect && signs === "%") lasting = dialect;
    }
    return { own, lasting: this.ignored.has(outline) ? inherited : lasting };
  }
}

/** @param {string} name */
function simplified(name) {
  return name.toLowerCase().replace(/[-_\s]/g, "");
}
