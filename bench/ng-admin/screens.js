/* global angular, document */
// A screen is a list of lines: its table rows, its fields, and the count under its table.

/** Runs in the page. */
function readScreen() {
  const all = (selector, parent = document) => [...parent.querySelectorAll(selector)];
  const textOf = (element) => (element.value ?? element.innerText).trim();
  const cellsOf = (row) => all('td > ma-column', row).map(textOf).join(' | ');
  const fields = [
    '#edit-view :is(input#title, textarea, .ui-select-match-text)',
    '#show-view .show-value > :not(.ng-admin-type-referenced_list)',
  ];
  return [
    ...all(fields.join()).map(textOf),
    ...all('table.grid tbody tr').map(cellsOf),
    ...all('.pagination-bar .total').map(textOf),
  ];
}

/**
 * Runs in the page, and resolves once no request has been pending for a while.
 * ng-admin goes from one request to the next through timers and native promises, so one look at
 * `pendingRequests` is not enough.
 */
async function untilIdle() {
  const $http = angular.element(document.body).injector().get('$http');
  for (let idleLooks = 0; idleLooks < 8;) {
    await new Promise((resolve) => setTimeout(resolve, 20));
    idleLooks = $http.pendingRequests.length ? 0 : idleLooks + 1;
  }
}

/** What each screen must show, worked out from the server's records as they are at the call. */
function expectedScreens(blog, perPage) {
  const find = (name, id) => blog[name].find((record) => record.id === id);
  const authorOf = (post) => find('users', post.userId).name;
  const cellsOf = {
    users: (user) => [user.id, user.name, user.email],
    posts: (post) => [post.id, post.title, authorOf(post)],
    comments: (comment) => [comment.id, comment.body, find('posts', comment.postId).title],
  };
  const newestFirst = (records) => records.toSorted((a, b) => b.id - a.id);
  const rowsOf = (name, records, start, end) =>
    newestFirst(records)
      .slice(start, end)
      .map((record) => cellsOf[name](record).join(' | '));

  function list(name, { page = 1, search = '' } = {}) {
    const hasText = (value) => String(value).toLowerCase().includes(search);
    const found = blog[name].filter((record) => Object.values(record).some(hasText));
    const start = (page - 1) * perPage;
    const rows = rowsOf(name, found, start, start + perPage);
    return [...rows, `${start + 1} - ${start + rows.length} of ${found.length}`];
  }

  function form(id) {
    const post = find('posts', id);
    return [post.title, post.body, authorOf(post)];
  }

  return {
    list,
    form,
    details: (id) => [
      ...form(id),
      ...newestFirst(blog.comments)
        .filter(({ postId }) => postId === id)
        .map((comment) => `${comment.id} | ${comment.body}`),
    ],
    // The left column comes first in the page.
    dashboard: () =>
      ['users', 'comments', 'posts'].flatMap((name) => rowsOf(name, blog[name], 0, perPage)),
  };
}

module.exports = { expectedScreens, readScreen, untilIdle };
