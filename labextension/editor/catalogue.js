// What the kernel last said of its dialects and magics. It outlasts a kernel that is busy or gone.

/** @import { Dialect, Tables } from "./protocol" */

const LANG = /^(%%?)lang[^\S\n]+(.+)$/gm;

export class Catalogue {
  /** @param {Tables} tables */
  constructor({ syntax, magics, dialects, first }) {
    this.magic = new RegExp(`^(?:${syntax.magic})`);
    this.comment = new RegExp(`^(?:${syntax.comment})`);
    this.marker = new RegExp(`^(?:${syntax.marker})$`);
    this.magics = new Map(Object.entries(magics));
    // Backward, so that a name which two dialects have stays with the first.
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
   * A cell's dialect and that of the cells after it. The kernel's preview has the last word, but
   * the very next key may need to know.
   * @param {string} preamble
   * @param {Dialect | null} inherited
   */
  dialectsOf(preamble, inherited) {
    let [own, lasting] = [inherited, inherited];
    for (const [, signs, name] of preamble.matchAll(LANG)) {
      const dialect = this.dialectNamed(name);
      own = dialect ?? own;
      if (dialect && signs === "%") lasting = dialect;
    }
    return { own, lasting };
  }
}

/** @param {string} name */
function simplified(name) {
  return name.toLowerCase().replace(/[-_\s]/g, "");
}
