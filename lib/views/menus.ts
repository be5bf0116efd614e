// What the page's controls and the notebooks' have in common.

/** The levels that a menu offers. */
export const LEVELS = [0.9, 0.95, 0.975, 0.99, 0.995];

export const CONTROLS_STYLE = `
.fields { display: grid; grid-template-columns: repeat(auto-fill, minmax(100px, 1fr)); gap: 8px; }
.fields label, .slider { display: block; font-size: 12px; }
.fields select, .fields input { width: 100%; padding: 4px; background: #fff; border: 1px solid #999; border-radius: 4px; }
.slider { display: flex; justify-content: space-between; gap: 8px; margin-top: 10px; }
output { font-weight: bold; white-space: nowrap; }
input[type=range] { width: 100%; margin: 2px 0 0; }
button, select, input, textarea { font: inherit; color: inherit; max-width: 100%; }
button { background: #fff; border: 1px solid #999; border-radius: 4px; padding: 5px 10px; cursor: pointer; }
button:hover { background: #f1f6fa; }`;
