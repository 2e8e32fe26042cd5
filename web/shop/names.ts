// A model's names as a buyer reads them.

/** `frontWheel` and `front_wheel` read "Front wheel". Abbreviations and codes, as `LED` and `W14`, stay as they are. */
export function readable(name: string): string {
  const words = name
    .replace(/(\p{Ll})(\p{Lu})|(\p{Lu})(\p{Lu}\p{Ll}{2})|(\p{Ll}{2})(\d)/gu, '$1$3$5 $2$4$6')
    .split(/[_\s]+/)
    .filter((word) => word !== '');
  const lowered = words.map((word) => (/^\p{Lu}\p{Ll}+$/u.test(word) ? word.toLowerCase() : word));
  return lowered.join(' ').replace(/^./u, (first) => first.toUpperCase()) || name;
}

/** For the middle of an English sentence. */
export function lowerFirst(label: string): string {
  return label.replace(/^\p{Lu}(?=\p{Ll})/u, (first) => first.toLowerCase());
}

/** A text as a search compares it, without case and accents. */
export function folded(text: string): string {
  return text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase().replaceAll('ß', 'ss');
}

export function wordsOf(query: string): string[] {
  return folded(query).match(/\S+/g) ?? [];
}

/** Tells whether a text has all words of the query, whatever their case and accents. */
export function matcher(query: string): (text: string) => boolean {
  const words = wordsOf(query);
  return (text) => {
    const searched = folded(text);
    return words.every((word) => searched.includes(word));
  };
}
