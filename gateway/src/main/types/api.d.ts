// The parts of the HTTP API's JSON that the pages use. openapi.json describes all of it.

/** JSON has null for a number that does not exist. */
type Score = number | null;

interface NumberArray {
  shape: number[];
  values: Score[];
}

/** A range as a query gives it. */
interface QueryRange {
  from?: string;
  to?: string;
  fromIndex?: number;
  toIndex?: number;
  last?: string | number;
}

/** A range as an answer gives it. It has times only if the network has a clock. */
interface Covered {
  from?: string;
  to?: string;
  fromIndex: number;
  toIndex: number;
}

interface Query extends QueryRange {
  network: string;
  id?: string;
  kind?: 'status' | 'timeline' | 'readings' | 'alerts';
  points?: number;
  ranks?: number[];
  clusters?: number | 'auto';
  clusterMode?: string;
  scores?: boolean;
  cp?: number;
  select?: Record<string, string[]>;
  weekdays?: string[];
  hours?: number[];
  months?: number[];
  center?: boolean;
  exact?: boolean;
  compareTo?: QueryRange;
}

interface Factor {
  mode: string;
  labels: string[];
  shape: number[];
  values: number[];
  strengths: number[];
  residuals?: Score[];
  leverages?: Score[];
  leveragesForced?: boolean;
  observedShares?: number[];
  clusters?: number[];
  firmness?: Score[];
}

interface ModeComparison {
  mode: string;
  angles: number[];
  forcedAngles?: number;
  movement: Score[];
  movedMost: number[];
}

interface Comparison extends Covered {
  modes: ModeComparison[];
  clusters?: number[];
  firmness?: Score[];
}

interface CpComponent {
  weight: number;
  vectors: NumberArray[];
  cancels: number[];
}

interface Alert extends Covered {
  type: string;
  labels: string[];
  raised?: string;
  raisedIndex: number;
  ongoing: boolean;
  value?: Score;
  expected: Score;
  score: number;
}

interface Readings {
  times: string[];
  labels: string[][];
  values: NumberArray;
  observed: NumberArray;
}

interface Outline {
  indices: number[];
  times: string[];
  levels: number[];
}

interface Answer extends Partial<Covered> {
  id: string;
  network: string;
  status: string;
  message?: string;
  warnings?: string[];
  sequence?: number;
  factors: Factor[];
  core?: { shape: number[]; values: number[] };
  networks?: NetworkStatus[];
  timeline?: Outline;
  readings?: Readings;
  alerts?: Alert[];
  modes?: string[];
}

/** An answer that has a core. */
interface Decomposition extends Answer {
  fromIndex: number;
  toIndex: number;
  core: { shape: number[]; values: number[] };
  ranks: number[];
  relativeError: number;
  observedShare: number;
  coverage?: number;
  approximateEnds: boolean;
  scaling?: { offset: number[]; scale: number[]; shape?: number[] };
  runs?: { fromIndex: number; toIndex: number }[];
  means?: NumberArray;
  exact?: boolean;
  transform?: string;
  residualsEstimated?: boolean;
  comparison?: Comparison;
  sensors?: { worst: { labels: string[]; residual: number }[] };
  cp?: { relativeError: number; components: CpComponent[] };
  stats?: { computeMicros: number };
}

interface Mode {
  name: string;
  labels: string[];
  size?: number;
  coordinates?: number[][];
}

interface Definition {
  network: string;
  modes: Mode[];
  step?: string;
  ranks?: number[];
  files?: { units?: Record<string, string> };
}

interface NetworkStatus extends Covered {
  network: string;
  shape: number[];
  slices: number;
  revision?: number;
  alerts?: number;
  warnings?: string[];
  definition?: Definition;
}

interface Notice {
  status: string;
  message?: string;
  time: string;
  source: string;
  files: string[];
  fileCount: number;
  read?: number;
  used?: number;
  sent?: number;
  repeated?: number;
  replaced?: number;
  skipped?: number;
  refused?: number;
  reasons: { outcome: string; reason: string; count: number; examples: string[] }[];
  warnings: string[];
  networks?: { network: string }[];
}

interface Intake {
  writable: boolean;
  watched?: string;
}
