// What the pages' modules pass to one another.

type Content = Node | string | false | undefined | Content[];

/** Two positions on a network's axis. See common/time.js. */
type Span = [number, number];

/** A row of a mode, such as one station. */
interface RowName {
  mode: string;
  label: string;
}

/** An answer with all that its charts need. */
interface Scene {
  answer: Decomposition;
  definition?: Definition;
  /** The colour of each cluster. One that is not listed has its own number. */
  colours: number[];
  /** The row that every chart marks. */
  mark?: RowName;
  pickRow(row: RowName): void;
  /** These two are absent in a report, which has no readings. */
  openSlice?(index: number): void;
  openSensor?(labels: string[]): void;
}

interface Card {
  title: string;
  /** A sentence on how to read it. */
  hint: string;
  kind?: string;
  draw(body: HTMLElement): void;
}

/** All that the URL holds. */
interface View {
  network?: string;
  range?: QueryRange;
  pin?: QueryRange;
  zoom?: QueryRange;
  follow?: boolean;
  select?: Map<string, string[]>;
  weekdays?: string[];
  hours?: number[];
  months?: number[];
  ranks?: number[];
  center?: boolean;
  exact?: boolean;
  clusters?: number | 'auto';
  clusterMode?: string;
  cp?: number;
  mark?: RowName;
  /** The sensors whose readings are open. A mode that it leaves out comes whole. */
  show?: Map<string, string>;
  /** The slices that the open readings are about. */
  at?: QueryRange;
}

type ChangeView = (part: Partial<View>) => void;

/** A network that has slices. */
interface Network {
  name: string;
  status: NetworkStatus;
  definition: Definition;
  /** Every row has a label here, though it may be only its number. */
  modes: { name: string; labels: string[] }[];
  clock: boolean;
  /** A slice's mean length on the axis. */
  step: number;
  history: Span;
}

declare class JSZip {
  file(name: string, content: Blob): void;
  generateAsync(options: { type: 'blob' }): Promise<Blob>;
}
