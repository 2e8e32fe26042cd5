// An instance is `{ name, model, input? }`: the files of a model and of its user input.

import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { corpus } from '../corpus.mjs';
import { articles, featureModel, fleet, restaurant, tableModel } from './generators.mjs';
import { catalogue, defaults, extras, priceTable } from './priced-generators.mjs';
import { writeScratch } from './scratch.mjs';

export function fromCorpus(name, model, input) {
  return { name, model: join(corpus, model), input: input && join(corpus, input) };
}

/** An instance of coomsuite's benchmarks, where `NAME_user-input-N` is an input for the model `NAME`. */
export function benchmark(path) {
  const [model, number] = path.split('_user-input-');
  const input = number && `suite-benchmarks/${path}.coom`;
  return fromCorpus(basename(model) + (number ? `, input ${number}` : ''), `suite-benchmarks/${model}.coom`, input);
}

export const busybox = fromCorpus('BusyBox', 'industrial/busybox.coom');
export const automotive = fromCorpus('Automotive01', 'industrial/automotive01.coom');
export const linux = fromCorpus('Linux', 'industrial/linux.coom');
export const renault = fromCorpus('Renault medium', 'industrial/renault-medium.coom');
export const megane = fromCorpus('Megane', 'industrial/renault-megane.coom');

function written(name, model, input, ending = 'coom') {
  return {
    name,
    model: writeScratch(`${name}.${ending}`, model),
    input: input && writeScratch(`${name}-input.coom`, input),
  };
}

/** The corpus's city fleet, at a size that the corpus need not have. */
export function cityFleet(size) {
  const text = readFileSync(benchmark('city-bike-fleet/citybike-n150').model, 'utf8');
  return written(`citybike-n${size}`, text.replace('150..150', `${size}..${size}`));
}

export const generated = {
  articles: (size) => written(`articles-${size}`, articles(size)),
  features: (size) => written(`features-${size}`, featureModel(size)),
  tables: (size) => written(`tables-${size}`, tableModel(size)),
  fleet: (size) => written(`fleet-${size}`, fleet(size)),
  restaurant: (size) => written(`restaurant-${size}`, restaurant(size), `set seats[0] = ${4 * size}\n`),
};

const underBudget = (name, generate) => (size) => {
  const { model, budget } = generate(size);
  return written(`${name}-${size}`, model, `set budget = ${budget}\n`, 'model');
};

export const priced = {
  catalogue: underBudget('catalogue', catalogue),
  priceTable: underBudget('price-table', priceTable),
  extras: underBudget('extras', extras),
  defaults: underBudget('defaults', defaults),
};
