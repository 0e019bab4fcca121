const { createHash } = require('node:crypto');

const USERS = 10;
const POSTS = 100;
const COMMENTS = 500;
/** A comment is on one of so many posts, the newest at its time. */
const RECENT_POSTS = 10;

const NAMES = ['Ada', 'Ben', 'Chloe', 'Dev', 'Elif', 'Femi', 'Greta', 'Hugo', 'Ines', 'Jun'];
const VERBS = ['Growing', 'Pruning', 'Watering', 'Picking', 'Storing'];
const PLANTS = ['pears', 'peas', 'peppers', 'peaches', 'beans', 'leeks', 'figs', 'plums'];

/** A number from 0 up to 1 that depends only on its arguments, and so on no order of calls. */
const seeded = (...seeds) =>
  createHash('sha256').update(seeds.join('\n')).digest().readUInt32BE() / 2 ** 32;

const below = (limit, ...seeds) => Math.floor(seeded(...seeds) * limit);

/** Blogs with different first ids have the same shape, and no record in common. */
function createBlog(firstId) {
  const records = (length, fieldsOf) =>
    Array.from({ length }, (_, index) => ({ id: firstId + index, ...fieldsOf(index) }));
  const oneOf = (words, index) => words[below(words.length, words[0], index)];

  return {
    users: records(USERS, (index) => ({
      name: NAMES[index],
      email: `${NAMES[index].toLowerCase()}@example.com`,
    })),
    posts: records(POSTS, (index) => ({
      title: `${oneOf(VERBS, index)} ${oneOf(PLANTS, index)}`,
      body: `Notes from week ${index + 1}.`,
      userId: firstId + below(USERS, 'author', index),
    })),
    comments: records(COMMENTS, (index) => {
      const newestPost = Math.floor((index * POSTS) / COMMENTS);
      const age = below(Math.min(RECENT_POSTS, newestPost + 1), 'age', index);
      return { body: `Comment ${index + 1}`, postId: firstId + newestPost - age };
    }),
  };
}

module.exports = { createBlog, seeded };
