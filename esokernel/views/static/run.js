// The recorded run, as player.py writes it. A spot is a cell's index in the viewport, or -1.

/**
 * @typedef {[spot: number, character: string]} Write
 * @typedef {object} Recording consecutive steps
 * @property {string} first its first step
 * @property {string} output what was printed before it
 * @property {Write[]} cells those that then held something else than the picture shows
 * @property {[visits: number[], memory?: number[] | 0, writes?: Write[]][]} frames
 *   with a spot, a pose and an action for each visit, and no memory if that is unchanged
 *
 * @typedef {object} Run
 * @property {string} steps
 * @property {[width: number, height: number]} size of the drawing
 * @property {number[]} xs where the characters of each column stand
 * @property {number[]} ys
 * @property {number[]} opening the memory before the first frame, as indexes of `views`
 * @property {Recording[]} recordings
 * @property {[number: number, hue: string, angle: number, asleep: number][]} poses
 * @property {string[]} commands each with its help
 * @property {[command: number, outcome: string, printed: string][]} actions
 * @property {[label: string, hue: string][]} titles
 * @property {[title: number, row: number, focus: number][]} views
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
export function framesOf({ recordings, poses, commands, actions, opening }) {
  /** @type {Frame[]} */
  const frames = [];
  let memory = opening;
  for (const recording of recordings) {
    const from = frames.length;
    let step = BigInt(recording.first) - 1n;
    if (!from) frames.push({ step, visits: [], memory, writes: [], recording, from });
    for (const [indexes, changed, writes = []] of recording.frames) {
      memory = changed || memory;
      const visits = [];
      for (let at = 0; at < indexes.length; at += 3) {
        const [number, hue, angle, asleep] = poses[indexes[at + 1]];
        const [command, outcome, printed] = actions[indexes[at + 2]];
        const line = `${commands[command]} ${outcome}`;
        visits.push({ spot: indexes[at], number, hue, angle, asleep, line, printed });
      }
      frames.push({ step: ++step, visits, memory, writes, recording, from });
    }
  }
  return frames;
}
