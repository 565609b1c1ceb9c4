// Knows which named programs have been edited since they ran. Their checks would test the old text.

/** @import { Link } from "./link.js" */
/** @import { Source } from "./sources.js" */

import { MOST_CHARACTERS } from "./cell.js";

const GIVES_NAME = /^%%?name\s/m;
const USES_NAME = /^%%?(?:name|check|run)\s.*/gm;

export class ChangedNames {
  /** @type {string[]} */
  #changed = [];
  /** @type {Source[]} the cells that give a name */
  #named = [];
  /** What the kernel's last answer was about. */
  #answered = { texts: /** @type {string[]} */ ([]), epoch: 0 };
  #link;

  /** @param {Link} link */
  constructor(link) {
    this.#link = link;
  }

  /** @param {Iterable<Source>} sources all of the notebook's */
  update(sources) {
    this.#named = [...sources].filter(
      ({ text, outline }) => GIVES_NAME.test(outline) && text.length <= MOST_CHARACTERS,
    );
    if (this.#named.length > 0 && this.#link.isReady) return;
    this.#changed = [];
    this.#answered = { texts: [], epoch: 0 };
  }

  get needsAsking() {
    const [named, { texts, epoch }] = [this.#named, this.#answered];
    const isSame = named.length === texts.length && named.every(({ text }, i) => text === texts[i]);
    return named.length > 0 && !(isSame && epoch === this.#link.epoch);
  }

  async ask() {
    const [texts, { eso }] = [this.#named.map(({ text }) => text), this.#named[0]];
    this.#changed = await this.#link.changedNames({ named: texts, eso });
    this.#answered = { texts, epoch: this.#link.epoch };
  }

  /**
   * The warning for a cell that gives, checks or runs a changed name. Empty for any other cell.
   * @param {Source} source
   */
  warningFor({ outline }) {
    if (this.#changed.length === 0) return "";
    const words = new Set(outline.match(USES_NAME)?.flatMap((line) => line.split(/[\s="']+/)));
    const names = this.#changed.filter((name) => words.has(name)).map((name) => `'${name}'`);
    if (names.length === 0) return "";
    return names.length === 1
      ? `${names[0]} has changed since it ran`
      : `${names.join(", ")} have changed since they ran`;
  }
}
