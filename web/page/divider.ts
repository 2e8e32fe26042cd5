// The handle between the source and the result, for the pointer and the arrow keys.

export function makeDraggable(divider: HTMLElement): void {
  const read = (name: string) => Number(divider.getAttribute(`aria-value${name}`));
  const moveTo = (percent: number) => {
    const width = Math.round(10 * Math.min(read('max'), Math.max(read('min'), percent))) / 10;
    divider.ariaValueNow = String(width);
    divider.parentElement?.style.setProperty('--source-width', `${width}%`);
  };
  divider.addEventListener('pointerdown', (event) => {
    event.preventDefault();
    divider.setPointerCapture(event.pointerId);
  });
  divider.addEventListener('pointermove', ({ pointerId, clientX }) => {
    if (divider.hasPointerCapture(pointerId)) moveTo((100 * clientX) / innerWidth);
  });
  divider.addEventListener('keydown', ({ key }) => {
    if (key === 'ArrowLeft' || key === 'ArrowRight') moveTo(read('now') + (key === 'ArrowLeft' ? -5 : 5));
  });
}
