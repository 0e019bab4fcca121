const { openStrictPage } = require('../strict-page');
const { createBlog } = require('./data');
const { startServers } = require('./servers');
const { walk } = require('./walk');

/**
 * One walk, in a new browser profile and on new servers.
 *
 * @param setup.name Names the walk in the results.
 * @param setup.modules The library's modules that the admin loads. By default none.
 * @param setup.block Code that runs after the admin's own, and knows it as `app`.
 * @param setup.admin Changes to ng-admin's defaults: `perPage` and `singleApiCall`.
 * @param setup.user The user's `token`, and the `firstId` of that user's records.
 * @param setup.isCrossOrigin Whether the API has an origin of its own.
 * @param setup.afterWalk Gets the page before it closes. Its result is returned as `after`.
 */
exports.visit = async function visit(browser, setup) {
  const { name, modules = [], user = { token: 'first', firstId: 1 }, admin, afterWalk } = setup;
  const blog = createBlog(user.firstId);
  const { origin, api, close } = await startServers({ ...setup, modules, blog, token: user.token });
  const page = await openStrictPage(browser);
  try {
    const screens = await walk({ title: name, page, origin, api, blog, perPage: admin?.perPage });
    const wrong = screens.filter(({ fault }) => fault);
    return { name, ...api.counts, screens, wrong, after: await afterWalk?.(page) };
  } finally {
    await page.close();
    close();
  }
};
