// The recorded run, as player.py writes it. A spot is a cell's index in the viewport, or -1. A
// cursor beyond the viewport's edge has the spot -2 - N, where N is the nearest spot inside.

/**
 * @typedef {[spot: number, text: string, look: number]} Write
 *   where the look is 0 for the source's own character, 1 for a command and 2 for a number
 * @typedef {object} Recording consecutive steps
 * @property {string} first its first step
 * @property {string} output what was printed before it
 * @property {Write[]} cells what each cell that the run ever writes held before it
 * @property {[visits: number[], memory?: number[] | 0, writes?: Write[]][]} frames
 *   with a spot, a pose and an action for each visit, and no memory if that is unchanged
 *
 * @typedef {object} Run
 * @property {string} steps
 * @property {string} cursor what the language calls one
 * @property {[width: number, height: number]} size of the drawing
 * @property {number[]} xs where the characters of each column stand
 * @property {number[]} ys
 * @property {[line: number, column: number][]} starts where each row begins in the source
 * @property {number[]} opening the memory before the first frame, as indexes of `views`
 * @property {Recording[]} recordings
 * @property {[number: number, hue: string, angle: number, asleep: number][]} poses
 * @property {string[]} phrases a command, its help, and its outcome up to the first number
 * @property {[phrase: number, rest?: string, printed?: string, touched?: number][]} actions
 * @property {[label: string, hue: string][]} titles
 * @property {[title: number, row: number, focus: number][]} views
 * @property {number[][]} rows indexes of `boxes`
 * @property {[value: string, character?: string, caption?: string][]} boxes
 *
 * @typedef {object} Visit one cursor's part in a step
 * @property {number} spot
 * @property {Run["poses"][0]} pose whose angle is -1 if the cursor has no heading
 * @property {string} line the command, its help, and what came of it
 * @property {string} [printed]
 * @property {number} touched the spot that the command read or wrote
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
export function framesOf(run) {
  /** @type {Frame[]} */
  const frames = [];
  let memory = run.opening;
  for (const recording of run.recordings) {
    const from = frames.length;
    let step = BigInt(recording.first) - 1n;
    if (!from) frames.push({ step, visits: [], memory, writes: [], recording, from });
    for (const [codes, changed, writes = []] of recording.frames) {
      memory = changed || memory;
      const visits = [];
      for (let at = 0; at < codes.length; at += 3) {
        const [phrase, rest = "", printed, touched = -1] = run.actions[codes[at + 2]];
        const line = run.phrases[phrase] + rest;
        visits.push({ spot: codes[at], pose: run.poses[codes[at + 1]], line, printed, touched });
      }
      frames.push({ step: ++step, visits, memory, writes, recording, from });
    }
  }
  return frames;
}

/**
 * A spot's value in each of two lists, one by column and one by row.
 * @template X, Y
 * @param {number} spot
 * @param {X[]} xs
 * @param {Y[]} ys
 * @returns {[X, Y]}
 */
export const lookUp = (spot, xs, ys) => [xs[spot % xs.length], ys[Math.floor(spot / xs.length)]];
