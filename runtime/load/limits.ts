/** The limits on a flowgraph's size. Each is listed in docs/flowgraphs.md. */
export const LIMITS = {
  fileCharacters: 1_000_000,
  /** A larger flowgraph or CSV file is refused before it is all read. */
  fileBytes: 2 ** 26,
  /** Values in one file, with its YAML aliases expanded. */
  fileValues: 200_000,
  /** The nesting depth of lists and mappings. */
  nesting: 32,
  variables: 1000,
  /** The length of a chain of variables in which each depends on the next. */
  variableChain: 100,
  /** The items and characters of one variable's value. */
  valueSize: 200_000,
  expressionCharacters: 2000,
  expressionDepth: 100,
  subgraphDepth: 16,
  /** Files that each take their variables from the next. */
  variablesFromDepth: 16,
  /** Blocks in a flowgraph, with every subgraph expanded. */
  blocks: 2000,
  /** The numbers of a list that is kept in a CSV file. */
  csvList: 200_000,
  /** Items in the lists and mappings of all variables and parameters, at one sweep point. */
  listItems: 1_000_000,
  /** The copies that all `for` keys of a study make. */
  repeats: 100_000,
  /** Sweep points in a flowgraph, or in all the runs of a study. */
  points: 10_000,
  blocksOverPoints: 500_000,
  listItemsOverPoints: 20_000_000,
  /** Numbers in the results. A run holds them all in memory, and writes about 20 bytes for each. */
  resultNumbers: 2 ** 26,
} as const;
