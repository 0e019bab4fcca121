const path = require('node:path');

/** Saves a picture of the page, if the variable `SCREENSHOTS` names a folder for it. */
exports.takeScreenshot = async function takeScreenshot(page, name) {
  const folder = process.env.SCREENSHOTS;
  if (folder) await page.screenshot({ path: path.join(folder, `${name}.png`) });
};
