import { range } from './app.mjs';

const CHILDREN_EACH = 10;

/** Children or repeats. At the largest, there are 10,000 parents. */
export const mockSizes = [1000, 10000, 100000];

/** Serves `data`, and gives the database and a function that takes a request through `$http`. */
function serve(data) {
  const injector = angular.injector(['ng', 'ngMock', 'qUtils.mock'], true);
  const [$http, $httpBackend, $mockCrud] = ['$http', '$httpBackend', '$mockCrud'].map((name) =>
    injector.get(name),
  );
  function send(method, url) {
    let body;
    $http({ method, url }).then((response) => (body = response.data));
    $httpBackend.flush();
    return body;
  }
  return { db: $mockCrud.db(data), send };
}

function blog(size) {
  const parents = size / CHILDREN_EACH;
  return {
    posts: range(parents).map((id) => ({ id, title: `Post ${id}` })),
    comments: range(size).map((id) => ({ id, postId: id % parents, body: `Comment ${id}` })),
  };
}

/** A query of `size` parameters that all 100 records pass. */
const longQuery = (parameter) => (size) => {
  const { send } = serve({ posts: range(100).map((id) => ({ id })) });
  const url = `/posts?${range(size).map(parameter).join('&')}`;
  return () => (send('GET', url).length / 100) * size;
};

/** Each sets up work of a given size, and gives a function that does it and returns that size. */
export const mockWorkloads = {
  '_embed, 10 children each'(size) {
    const { send } = serve(blog(size));
    return () =>
      send('GET', '/posts?_embed=comments').reduce((sum, post) => sum + post.comments.length, 0);
  },
  _expand(size) {
    const { send } = serve(blog(size));
    return () => send('GET', '/comments?_expand=post').filter(({ post }) => post).length;
  },
  'reset and cascade down one thread'(size) {
    const { db, send } = serve({ replies: range(size).map((id) => ({ id, replyId: id - 1 })) });
    return () => {
      db.reset();
      send('DELETE', '/replies/0');
      return size - db.all().replies.length;
    };
  },
  'repeats of id': longQuery((id) => `id=${id}`),
  'repeats of id[]': longQuery((id) => `id%5B%5D=${id}`),
  'repeats of _sort': longQuery(() => '_sort=id'),
  'unknown parameters': longQuery((number) => `p${number}=1`),
};
