// The recorded run, as player.py writes it. A spot is a cell's index in the viewport, or -1.

/**
 * @typedef {[spot: number, character: string]} Write
 * @typedef {object} Recording consecutive steps
 * @property {string} first its first step
 * @property {string} output what was printed before it
 * @property {Write[]} cells those that then held something else than the picture shows
 * @property {[visits: number[], memory?: number[] | 0, writes?: Write[]][]} frames
 *   with no memory if that is unchanged
 *
 * @typedef {object} Run
 * @property {string} steps
 * @property {[width: number, height: number]} size of the drawing
 * @property {number[]} xs where the characters of each column stand
 * @property {number[]} ys
 * @property {number[]} opening the memory before the first frame, as indexes of `views`
 * @property {Recording[]} recordings
 * @property {string[]} texts
 * @property {number[][]} visits see `framesOf`
 * @property {[label: number, hue: number, row: number, focus: number][]} views
 * @property {number[][]} rows indexes of `boxes`
 * @property {[value: string, character: string, caption: string][]} boxes
 *
 * @typedef {object} Visit one cursor's part in a step
 * @property {number} spot
 * @property {number} number
 * @property {string} hue
 * @property {number} angle -1 if it has no heading
 * @property {number} asleep
 * @property {string} line the command, its help, and what came of it
 * @property {string} printed
 *
 * @typedef {object} Frame
 * @property {bigint} step
 * @property {Visit[]} visits
 * @property {number[]} memory
 * @property {Write[]} writes
 * @property {Recording} recording
 * @property {number} from the index of its recording's first frame
 */

/**
 * Frame 0 is the moment before the first step that was recorded.
 * @param {Run} run
 */
export function framesOf({ recordings, texts, visits, opening }) {
  const table = visits.map(([spot, number, hue, angle, asleep, command, outcome, printed]) => ({
    spot,
    number,
    angle,
    asleep,
    hue: texts[hue],
    line: `${texts[command]} ${texts[outcome]}`,
    printed: texts[printed],
  }));
  /** @type {Frame[]} */
  const frames = [];
  let memory = opening;
  for (const recording of recordings) {
    const from = frames.length;
    let step = BigInt(recording.first) - 1n;
    if (!from) frames.push({ step, visits: [], memory, writes: [], recording, from });
    for (const [indexes, changed, writes = []] of recording.frames) {
      memory = changed || memory;
      const visits = indexes.map((index) => table[index]);
      frames.push({ step: ++step, visits, memory, writes, recording, from });
    }
  }
  return frames;
}
