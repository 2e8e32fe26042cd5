import { controlStyles } from './controls.js';
import { layoutStyles } from './layout.js';
import { listStyles } from './list.js';
import { sheetStyles } from './sheet.js';
import { themeStyles } from './theme.js';

export const styles = [themeStyles, controlStyles, sheetStyles, layoutStyles, listStyles];
