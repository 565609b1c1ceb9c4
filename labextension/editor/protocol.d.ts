// What the kernel answers. `esokernel/cells/preview` writes it.

export type Heading = "right" | "down" | "left" | "up";

/** A cell of the grid. Lines count from 1, and columns count code points from 0. */
export interface Place {
  line: number;
  column: number;
}

export interface Command {
  category: string;
  help: string;
  /** Where the cursor steps and then heads, for each heading on which it does not go straight on. */
  turns: Partial<Record<Heading, { step: Heading; heading: Heading }>>;
}

export interface Dialect {
  name: string;
  aliases: string[];
  title: string;
  /** It is read like prose, and so has no grid. */
  flows: boolean;
  padding: string;
  /** Each starts a string, which the same character ends. An older kernel sends none. */
  quotes?: string;
  commands: Record<string, Command | undefined>;
}

export interface Tables {
  /** Regular expressions for the lines that are no part of a program. */
  syntax: { magic: string; comment: string; marker: string };
  magics: Record<string, string | undefined>;
  dialects: Dialect[];
  first: string | null;
}

/** A line and a column, or lines down and columns right. */
export type Pair = [number, number];
/** It has no direction if the cursor ended there, and no next cell if that is outside the text. */
export type Move = [from: Pair, direction: Pair | null, to: Pair | null];

export interface Preview {
  dialect?: string | null;
  /** The cells whose %lang does not last, as indexes into the cells above and then this one. */
  ignored?: number[];
  /** A magic that is half typed. While the cursor is on its line, the hint replaces the run. */
  unfinished?: { line: number; hint: string } | null;
  /** What the picture would say of the grid, such as that some of it was cut off. */
  note?: string;
  size?: number;
  output?: string;
  ending?: string;
  fails?: boolean;
  error?: Place | null;
  advice?: string[];
  /** The moves from cells within the rectangle of the text. */
  path?: Move[];
  /** Where the cursor left that rectangle or went round an edge, and where it came back. */
  exits?: [cell: Pair, direction: Pair][];
  entries?: [cell: Pair, direction: Pair][];
  /** The moves that skip a cell or jump. */
  jumps?: [from: Pair, to: Pair][];
  /** The cells that ran only between a string's quotes. */
  strings?: Pair[];
  /** The cells that ran both in a string and as commands. */
  mixed?: Pair[];
  /** The cells that the program wrote, each with the number that it was left with. */
  written?: [cell: Pair, number: string][];
  /** The run has ended, so a cell that is not on its path never runs. */
  whole?: boolean;
}
