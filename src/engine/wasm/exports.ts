// What each part of the core exports. See assembly/parts/.

type ScanExport = (
  pattern: number,
  text: number,
  size: number,
  state: number,
  flags: number,
  align: number,
  alignedAt: number,
  maxHits: number,
) => number;

export interface NeedleExports {
  buildNext(pattern: number, length: number, unitBytes: number, table: number): void;
  refineToNextval(pattern: number, length: number, unitBytes: number, table: number): void;
  initNeedle(
    needle: number,
    length: number,
    table: number,
    grams: number,
    caseBits: number,
    caseTrie: number,
    caseStep: number,
  ): void;
  findFirst(needle: number, text: number, size: number): number;
  narrowWindow(units: number): void;
  scanNeedle: ScanExport;
  findLineFeeds(text: number, size: number, lineFeed: number, unitBytes: number): number;
}

export interface SetExports {
  buildFilter(
    filter: number,
    count: number,
    boundsAt: number,
    bytesAt: number,
    roomAt: number,
    size: number,
    unitBytes: number,
    caseMode: number,
    isWholeWord: boolean,
    wordEncoding: number,
  ): number;
  scanFilter(
    filter: number,
    text: number,
    size: number,
    encoding: number,
    flags: number,
    align: number,
    alignedAt: number,
    reported: number,
    budget: number,
    creditPerByte: number,
  ): number;
  filterMessage(
    filter: number,
    text: number,
    size: number,
    encoding: number,
    flags: number,
    align: number,
    from: number,
    to: number,
  ): number;
  scanAutomaton(...given: [...Parameters<ScanExport>, reported: number, caseMode: number, caseTrie: number]): number;
}

export interface FoldingExports {
  stripEscapes(text: number, size: number, encoding: number, shift: number): number;
  swapBytes(start: number, size: number): void;
  learnEntry(entries: number, code: number, entry: number): void;
  foldText(
    table: number,
    source: number,
    from: number,
    to: number,
    encoding: number,
    shift: number,
    target: number,
    origins: number,
    length: number,
    space: number,
    followsSpace: number,
  ): number;
}
