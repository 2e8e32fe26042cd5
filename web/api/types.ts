// The data of the API: what Rust defines, and the shapes that only JavaScript has.

import type {
  Assignment,
  Decision,
  Dialect,
  Finding as FindingData,
  Item,
  FindingKind as MistakeKind,
  Review as ReviewData,
  Scalar,
  Schedule,
  Search as SearchData,
  Status,
  TrapKind,
  View as ViewData,
} from '../generated/types.js';
import type { Presentation } from '../shop/presentation.js';

export type {
  Action,
  Assignment,
  AttributeOutline,
  BlamedDecision,
  BlamedDeclaration,
  BlamedRule,
  Change,
  Conflict,
  Conversion,
  ConversionFormat,
  Decision,
  Diagnostic,
  Dialect,
  Dropped,
  Edit,
  EditAction,
  EnumerationOutline,
  ErrorKind,
  Evaluation,
  FeatureOutline,
  Field,
  GroundTable,
  GroundTables,
  Item,
  Kind,
  Message,
  MessageLevel,
  Origin,
  Outcome,
  Outline,
  Presence,
  Repair,
  ResourceLevel,
  ResourceProfile,
  Saved,
  Scalar,
  Schedule,
  ScheduledActivity,
  Severity,
  Statistics,
  Status,
  StructureOutline,
  TestFailure,
  TestReport,
  TreeNode,
} from '../generated/types.js';
export type { Bill, BillFigure, BillLine } from '../shop/bill.js';
export type { Presentation };

/** The text of a file, or its bytes in any encoding that coomkit reads. */
export type Source = string | ArrayBuffer | ArrayBufferView;

export interface View extends ViewData {
  /** Where the status is unknown for want of values: the paths of the fields to fill in. */
  needs?: string[];
}

/** Later releases may add to these. */
export type FindingKind = MistakeKind | TrapKind;

/** A likely mistake in a model. A trap has its case and its remedy in the message, and an empty conflict. */
export interface Finding extends Omit<FindingData, 'kind'> {
  kind: FindingKind;
}

/** The result of the model check. */
export interface Review extends Omit<ReviewData, 'findings'> {
  /** In source order. */
  findings: Finding[];
}

export interface SourceFile {
  name: string;
  source: Source;
}

export interface InputOptions {
  /** The file's name in diagnostics. */
  name?: string;
}

export interface LoadOptions {
  /** The file's name. It picks the dialect, and stands in diagnostics. */
  name?: string;
  dialect?: Dialect;
  /** Makes errors of the unknown names that the suite dialect only warns of. */
  strict?: boolean;
  /** In seconds, for loading alone. */
  timeLimit?: number;
  /** Gives a data file that is not among the files. Its name is relative to the folder of the model file. */
  read?: (name: string, model: string) => Source | undefined | Promise<Source | undefined>;
}

export interface TestOptions {
  /** In seconds, for all blocks together. */
  timeLimit?: number;
}

export interface ConfigureOptions {
  /** In seconds, for each call. */
  timeLimit?: number;
  /** Called now and then during long work. */
  onProgress?: () => void;
}

export interface BillOptions {
  /** The parsed contents of a presentation file, for the price, the sections and the labels. */
  presentation?: Presentation;
  /** The values of a whole product, such as those of `complete()`, to bill in place of what is open. They are checked. */
  suggestions?: Record<string, Scalar>;
  /** The language of its texts and numbers, where that is not the presentation's own. */
  language?: string;
}

/** @internal Where a configuration stands in its history. */
export interface Position {
  /** A number that undo and redo return to. */
  step: number;
  canUndo: boolean;
  canRedo: boolean;
}

/** @internal A step of the history: how many of the oldest decisions stayed, and the others. */
export type RecordedStep = [kept: number, others: Decision[]];

export interface CountOptions {
  /** In seconds, for this call alone, in place of the configuration's limit. */
  timeLimit?: number;
}

export interface EvaluateOptions {
  /** Leaves undecided what is undecided, so that the result may be open. */
  partial?: boolean;
}

/** coomsuite's two ways of printing an answer, the parts list as CSV, and a STEP file. */
export type TextFormat = 'asp' | 'coom' | 'items' | 'step';

/** An instance in COOM's JSON form of a configuration. */
export interface Instance {
  '@id': string;
  [feature: string]: Scalar | Instance | (Scalar | Instance | null)[];
}

/** A whole valid configuration. */
export interface Solution {
  /** By path. A part that exists is `true`. */
  values: Record<string, Scalar>;
  /** The same in the order of the model, each with its origin. */
  fields: Assignment[];
  configuration: Instance;
  /** What was minimised, the most important first. */
  costs: Scalar[];
  /** The parts list that the model's `item` statements give. */
  items: Item[];
  /** Present where the model has a process. */
  schedule?: Schedule;
  /** Present where a `format` was asked for. */
  text?: string;
}

export interface CompleteOptions {
  format?: TextFormat;
  /** In seconds, for this call alone, in place of the configuration's limit. */
  timeLimit?: number;
  /** Hears of each better solution on the way to the best. */
  onSolution?: (solution: Solution) => void;
}

/** Where no solution was found, `values`, `fields`, `costs` and `items` are empty and `configuration` is missing. */
export interface Completion extends Omit<Solution, 'configuration'> {
  status: Status;
  /** The limit that was reached, where the status is unknown or the solution is not proven best. */
  limit?: string;
  configuration?: Instance;
  /** Whether it is proven best. Missing where the model has no objective. */
  optimal?: boolean;
  /** The paths of the fields that only the user can give a value. */
  needs: string[];
}

export interface SearchOptions {
  /** How many at most: 10 unless given, and `Infinity` for all. */
  limit?: number;
  format?: TextFormat;
  /** Takes each solution as it is found, in place of the list in the result. */
  onSolution?: (solution: Solution) => void;
}

export interface Search extends SearchData {
  solutions: Solution[];
}

export interface SampleOptions {
  /** How many: 1 unless given. They are drawn independently, so some may be equal. */
  count?: number;
  /** A whole number. Without one, each call draws anew. */
  seed?: number | bigint;
  format?: TextFormat;
}

/** Which of the ground tables to list, and which rows of each. Offsets count from 0. */
export interface GroundTableOptions {
  offset?: number;
  /** 20 unless given. */
  limit?: number;
  rowOffset?: number;
  /** 20 unless given. */
  rowLimit?: number;
}

/** Of the engine. The lean one is the smaller download, and has what a buyer needs. */
export type Edition = 'full' | 'lean';
