const fs = require('node:fs');
const path = require('node:path');
const { examplesOf } = require('../../tools/examples');
const { ROOT } = require('../../tools/run');

exports.installExamples = (language) =>
  examplesOf(fs.readFileSync(path.join(ROOT, 'docs/install.md'), 'utf8')).filter(
    (example) => example.language === language,
  );

const proseOf = (file) => fs.readFileSync(file, 'utf8').replace(/^```.*?^```/gms, '');

/** The anchors that GitHub and npm make of a page's headings. */
const anchorsOf = (file) =>
  [...proseOf(file).matchAll(/^#+ (.*)$/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

exports.brokenLinksIn = function brokenLinksIn(folder) {
  const pages = [
    'README.md',
    ...fs.readdirSync(path.join(folder, 'docs'), { recursive: true }).map((name) => `docs/${name}`),
  ];
  return pages
    .filter((page) => page.endsWith('.md'))
    .flatMap((page) => {
      const file = path.join(folder, page);
      return [...proseOf(file).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)]
        .filter(([, link, anchor]) => {
          const target = link ? path.join(path.dirname(file), link) : file;
          return !fs.existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));
        })
        .map(([link]) => `${page}: ${link}`);
    });
};
