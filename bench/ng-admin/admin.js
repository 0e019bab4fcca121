/* global angular, SETTINGS */
// The admin of a blog, with ng-admin's defaults. It knows nothing of the library.
const app = angular.module('blog', ['ng-admin', ...SETTINGS.modules]);

app.config([
  'NgAdminConfigurationProvider',
  (nga) => {
    const admin = nga.application('Blog').baseApiUrl(`${SETTINGS.apiOrigin}/api/`);
    const [users, posts, comments] = ['users', 'posts', 'comments'].map((name) => nga.entity(name));

    function reference(name, label, entity, shownField) {
      const field = nga.field(name, 'reference').label(label);
      field.targetEntity(entity).targetField(nga.field(shownField));
      return SETTINGS.singleApiCall ? field.singleApiCall((id) => ({ id })) : field;
    }
    const author = () => reference('userId', 'Author', users, 'name');
    const post = () => reference('postId', 'Post', posts, 'title');

    users.listView().fields([nga.field('id'), nga.field('name'), nga.field('email')]);
    users.editionView().fields([nga.field('name'), nga.field('email', 'email')]);

    posts
      .listView()
      .fields([nga.field('id'), nga.field('title'), author()])
      .filters([nga.field('q').label('Search').pinned(true)])
      .listActions(['show', 'edit']);
    posts.showView().fields([
      nga.field('title'),
      nga.field('body', 'text'),
      author(),
      nga
        .field('comments', 'referenced_list')
        .targetEntity(comments)
        .targetReferenceField('postId')
        .targetFields([nga.field('id'), nga.field('body')]),
    ]);
    posts.editionView().fields([nga.field('title'), nga.field('body', 'text'), author()]);

    comments.listView().fields([nga.field('id'), nga.field('body'), post()]);

    [users, posts, comments].forEach((entity) => {
      if (SETTINGS.perPage) entity.listView().perPage(SETTINGS.perPage);
      admin.addEntity(entity);
    });
    nga.configure(admin);
  },
]);

// The login, and json-server's names for paging, sorting and filters.
app.config([
  'RestangularProvider',
  (restangular) => {
    restangular.setDefaultHeaders({ Authorization: `Bearer ${SETTINGS.token}` });
    restangular.addFullRequestInterceptor((element, operation, what, url, headers, params) => {
      if (operation !== 'getList') return { params };
      const { _page, _perPage, _sortField, _sortDir, _filters } = params;
      const sorting = { _sort: _sortField ?? 'id', _order: _sortDir ?? 'DESC' };
      return { params: { _page, _limit: _perPage, ...sorting, ..._filters } };
    });
  },
]);
