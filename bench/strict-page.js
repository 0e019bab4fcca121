/**
 * Opens a page that ends the benchmark at its first error, or at a warning of the library.
 * AngularJS logs what it catches, and a figure measured among errors is worthless.
 */
exports.openStrictPage = async function openStrictPage(browser) {
  const page = await browser.newPage();
  page.on('console', (message) => {
    if (message.type() === 'error' || message.text().includes('[$qUtils:'))
      throw new Error(message.text());
  });
  page.on('pageerror', (error) => {
    throw error;
  });
  return page;
};
