// The deadline of a process. It is a decision on no field, but is shown like one.

import type { Field } from '../api/types.js';

/** The path of the decision that all activities end by some time. */
export const DEADLINE = '$deadline';

/** A field for times that are no field of the view. */
export const TIME: Field = {
  path: '',
  name: '',
  kind: 'number',
  role: 'time',
  digits: 0,
  removable: false,
  presence: 'required',
  options: [],
  available: [],
  exact: false,
  decided: false,
  hidden: false,
  readonly: false,
};
