const { expectedScreens, readScreen, untilIdle } = require('./screens');
const { takeScreenshot } = require('./screenshot');

/** ng-admin waits 500 ms after the last key before it searches. */
const SEARCH_DEBOUNCE_MS = 550;
const OVERTAKEN_BY_MS = 1000;

/** Says where two screens first differ, or gives `undefined` if they are the same. */
function differenceOf(shown, expected) {
  const longer = shown.length > expected.length ? shown : expected;
  const line = longer.findIndex((_, index) => shown[index] !== expected[index]);
  return line < 0 ? undefined : `"${shown[line]}" in place of "${expected[line]}"`;
}

/**
 * Uses the admin as an editor would, while a colleague changes records on the server. Gives each
 * screen's name, its GETs, and how it differs from the server's data, if it does.
 */
exports.walk = async function walk({ title, page, origin, api, blog, perPage = 30 }) {
  const { list, form, details, dashboard } = expectedScreens(blog, perPage);
  const screens = [];
  let getsSoFar = 0;

  async function check(name, act, expected) {
    await act();
    await page.evaluate(untilIdle);
    const fault = differenceOf(await page.evaluate(readScreen), expected());
    screens.push({ name, gets: api.counts.gets - getsSoFar, fault });
    getsSoFar = api.counts.gets;
    await takeScreenshot(page, `${title}/${screens.length} ${name}`);
  }

  const click = (selector) => () => page.click(selector);
  const menu = (label) => click(`#side-menu a:has-text("${label}")`);
  const turnTo = (number) => click(`.pagination a:text-is("${number}")`);
  const inRowOf = ({ id }, button) =>
    click(`tr:has(td.ng-admin-column-id :text-is("${id}")) ma-${button}-button a`);
  const goBack = () => page.goBack();

  // The page's own timer, which keeps its order with ng-admin's timers on a busy machine too.
  const wait = (ms) => page.evaluate((ms) => new Promise((done) => setTimeout(done, ms)), ms);

  async function search(text) {
    await page.fill('.filters input', text);
    await wait(SEARCH_DEBOUNCE_MS);
  }

  /** The response to the first search arrives well after the response to the second. */
  async function searchWithRace(first, second) {
    const release = api.holdSearch(first);
    await search(first);
    await search(second);
    await wait(OVERTAKEN_BY_MS);
    release();
  }

  const posts = (options) => () => list('posts', options);
  const comments = (options) => () => list('comments', options);
  const post = { ...blog.posts.at(-9) };
  const storedPost = () => blog.posts.find(({ id }) => id === post.id);

  await check('dashboard', () => page.goto(origin), dashboard);
  await check('posts', menu('Posts'), posts());
  await check('posts, page 2', turnTo(2), posts({ page: 2 }));
  await check('posts, page 3', turnTo(3), posts({ page: 3 }));
  await check('posts, page 1', turnTo(1), posts());
  await check('a post', inRowOf(post, 'show'), () => details(post.id));
  await check('back to posts', goBack, posts());

  post.body = storedPost().body = 'A colleague has rewritten this.';
  await check('the form of a changed post', inRowOf(post, 'edit'), () => form(post.id));
  post.title = 'Drying figs';
  await page.fill('input#title', post.title);
  await check('posts after a save', click('button[type=submit]'), posts());
  // ng-admin saves the whole form, so a form with old data would undo the colleague's change.
  const fieldsOf = ({ title, body, userId }) => [title, body, userId];
  screens.at(-1).fault ??= differenceOf(fieldsOf(storedPost()), fieldsOf(post));

  await check('comments', menu('Comments'), comments());
  await check('comments, page 2', turnTo(2), comments({ page: 2 }));
  await check('users', menu('Users'), () => list('users'));

  blog.users.find(({ id }) => id === post.userId).name = 'Renamed';
  await check('posts with a renamed author', menu('Posts'), posts());
  await check('a search', () => search('figs'), posts({ search: 'figs' }));
  await check(
    'a search with a race',
    () => searchWithRace('pe', 'pears'),
    posts({ search: 'pears' }),
  );
  const found = blog.posts.findLast(({ title }) => title.includes('pears'));
  await check('a post that was found', inRowOf(found, 'show'), () => details(found.id));
  await check('all posts again', menu('Posts'), posts());
  return screens;
};
