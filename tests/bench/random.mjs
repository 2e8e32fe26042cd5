/** A function that picks one of its items, by Park and Miller's minimal standard generator. */
export function seededPicker() {
  let state = 20_240_229;
  return (items) => {
    state = (state * 48_271) % 2_147_483_647;
    return items[state % items.length];
  };
}
