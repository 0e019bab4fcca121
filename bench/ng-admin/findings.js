const { takeScreenshot } = require('./screenshot');

/** The block that Findings shows now, and the number of requests that it says the block saves. */
async function readBlock(page, name) {
  await takeScreenshot(page, name);
  const code = await page.locator('.suggestion pre').textContent();
  const total = await page.locator('q-utils-devtools .total').textContent();
  return {
    block: `app.config(['$httpOnceProvider', ($httpOnceProvider) => {\n${code}\n}]);`,
    promised: Number(total.match(/saved (\d+)/)?.[1] ?? 0),
  };
}

/** Reads the block as it first appears, and again after a developer has answered its questions. */
exports.readFindings = async function readFindings(page) {
  await page.getByRole('button', { name: /devtools/i }).click();
  await page.getByRole('tab', { name: 'Findings' }).click();
  const first = await readBlock(page, 'findings/as it first appears');

  // json-server has a URL for a list of ids. No `ttl` is ticked, as colleagues edit every record.
  const choices = page.locator('[data-kind="A request for each row"] input.tick, input.latest');
  for (const choice of await choices.all()) await choice.check();
  return { first, ticked: await readBlock(page, 'findings/ticked') };
};
