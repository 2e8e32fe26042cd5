// The bill of materials without a screen. It is worded as the element words it.

import type * as wasm from '../generated/coomkit.js';
import type { Field, Form, Outline, Scalar } from '../generated/types.js';
import { withFeatureNames } from '../shop/feature-names.js';
import { layoutOf, NO_PRESENTATION, type Presentation, readPresentation } from '../shop/presentation.js';
import { type Product, productOf } from '../shop/product.js';
import { unknownNames } from '../shop/unknown-names.js';
import { Wording } from '../shop/wording.js';
import { asScalar } from './arguments.js';
import { CoomError } from './error.js';
import { warn } from './options.js';
import type { BillOptions } from './types.js';

interface BillData {
  form: Form;
  fields: Field[];
  suggestions: [string, Scalar][] | null;
  outline: Outline;
}

function checked(presentation: Presentation): Presentation {
  try {
    // A bill has no pictures, so any address will do for them to be relative to.
    return readPresentation(presentation, 'file:///');
  } catch (error) {
    throw new CoomError('input', `the presentation cannot be used: ${(error as Error).message}`);
  }
}

/** The product that a configuration's bill lists, and the words for it. */
export function billedProduct(inner: wasm.Configurator, options: BillOptions): [Product, Wording] {
  const presentation = checked(options.presentation ?? NO_PRESENTATION);
  const { suggestions: values = {} } = options;
  const entries: [string, Scalar][] = values instanceof Map ? [...values] : Object.entries(values ?? {});
  const given = entries.map(([path, value]) => [path, asScalar(value)]);
  // A completion that has found nothing has no values, and they must not pass for a whole product.
  const data: BillData = JSON.parse(inner.bill(layoutOf(presentation), given.length ? given : undefined));
  const { form, fields, suggestions, outline } = data;
  unknownNames(presentation, outline).forEach(warn);
  const named = outline.tree ? withFeatureNames(outline.tree, presentation) : presentation;
  const wording = new Wording(named, outline, options.language ?? '', []);
  const snapshot = {
    form,
    fields,
    decisions: inner.decisions(),
    suggestions: suggestions ? new Map(suggestions) : undefined,
  };
  return [productOf(snapshot, wording), wording];
}
