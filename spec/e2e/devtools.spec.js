/* global $http, $httpDelay, $httpOnce, $mutation, $query, $rootScope */
const { MARKUP, useDevtoolsPage } = require('./devtools-page');

jasmine.DEFAULT_TIMEOUT_INTERVAL = 120000;

const CLOSED = '<q-utils-devtools></q-utils-devtools>';
const VIEWS = ['Requests', 'Cache', 'Findings', 'Network'];

const HOSTILE_CSS = `
  html { font-size: 40px; direction: rtl; color-scheme: dark; --text: red; --gap: 99px; }
  * { color: red !important; font: italic 30px/3 serif !important; letter-spacing: 4px !important;
      text-transform: uppercase !important; margin: 9px !important; padding: 9px !important;
      background: yellow !important; display: block !important; visibility: hidden !important;
      pointer-events: none !important; opacity: 0.5 !important; }
  *::before, *::after { content: 'x' !important; }
  main { transform: scale(0.5); overflow: hidden; height: 10px; }`;

/** Brings every kind of row into the panel. */
async function fill({ page, answered }) {
  await page.evaluate(() => {
    $query('/api/persons');
    $httpOnce('/api/persons');
    $httpOnce(`/api/${'long'.repeat(100)}`);
    $httpOnce('/api/missing').catch(() => {});
    $rootScope.$digest();
  });
  await answered();
  await page.evaluate(() => {
    const optimistic = (person, show) => show.patch('/api/persons', person);
    const rename = $mutation((person) => $http.patch('/api/never', person), { optimistic });
    $rootScope.$apply(() => rename({ id: 1, name: 'Grace' }));
  });
}

async function causeFindings({ page, answered }) {
  await page.evaluate(() => {
    for (const url of ['/api/persons/1', `/api/${'long'.repeat(30)}`])
      [1, 2].forEach(() => $http.get(url));
    [1, 2, 3, 4, 5].forEach((id) => $http.get(`/api/users/${id}`));
    $http.get('/api/persons/count');
    [1, 2].forEach(() => $http.post('/api/orders'));
    $httpOnce.peek('/api/persons')[0].isSelected = true;
    $rootScope.$digest();
  });
  await answered(1);
}

/** The box and the computed style of everything in the panel. */
const looksOf = (panel) =>
  panel.evaluate((dock) =>
    [dock, ...dock.querySelectorAll('*')].map((element) => {
      const style = getComputedStyle(element);
      const values = [...style].filter((name) => !name.startsWith('--'));
      return JSON.stringify([
        element.getBoundingClientRect(),
        values.map((name) => style.getPropertyValue(name)),
      ]);
    }),
  );

for (const [version, folder] of [
  ['1.3.20', 'angular-1.3'],
  ['1.8.3', 'angular'],
]) {
  describe(`the devtools in a bare page on AngularJS ${version}`, () => {
    const openPage = useDevtoolsPage(folder);

    it('show the requests to a real server, under a strict content security policy', async () => {
      const app = await openPage({ csp: 'on' });
      expect(await app.page.evaluate(() => angular.version.full)).toBe(version);
      await fill(app);
      expect(await app.texts('.status')).toEqual(['waiting', '404', '200', '200', '200']);
      expect(await app.texts('.sharing')).toContain('2 callers · first use');
      expect((await app.texts('.url')).at(-1)).toBe('GET /api/early');
      expect((await app.panel.boundingBox()).width).toBe(420);
    });

    it('slow and cut the real network, and give the app its setting back', async () => {
      const { page, panel, show, button, texts, received, answered, until } = await openPage();
      const get = (url) =>
        page.evaluate((to) => void $rootScope.$apply(() => $http.get(to).catch(() => {})), url);
      await page.evaluate(() => $httpDelay.set({ url: '/api/other', delay: 7 }));
      await show('Network');
      await panel.getByLabel('Delay').fill('400');
      await get('/api/slow');
      await until(() => window.loaded.some((url) => url.endsWith('/api/slow')));
      await page.clock.runFor(400);
      await panel.getByLabel('Offline').check();
      await get('/api/lost');
      await page.clock.runFor(1000);
      await button('Turn off').click();
      await get('/api/back');
      await answered();

      await show('Requests');
      expect(await texts('.status')).toEqual(['200', 'failed', '200', '200']);
      expect((await texts('.duration')).slice(0, 3)).toEqual(['0 ms', '400 ms', '400 ms']);
      expect(received).toEqual(['/api/early', '/api/slow', '/api/back']);
      expect(await page.evaluate(() => $httpDelay.get())).toEqual({ url: '/api/other', delay: 7 });
    });

    it('work by keyboard', async () => {
      const { page, panel, texts } = await openPage({ body: CLOSED });
      const press = async (...keys) => {
        for (const key of keys) await page.keyboard.press(key);
      };
      await page.evaluate(() => ['/a', '/b'].forEach((url) => $httpOnce.put(url, [url])));
      await press('Tab', 'Tab', 'Enter', 'ArrowRight', 'Tab', 'Tab', 'Tab', 'z', 'Escape', 'b');
      expect(await texts('.url')).toEqual(['GET /b']);
      await press('Tab', 'Tab', 'Space');
      await page.clock.runFor(2000);
      expect(await texts('pre, .entries .facts')).toEqual(['2 s old', '[\n  "/b"\n]']);
      await press('Tab', 'Enter');
      expect(await page.evaluate(() => ['/a', '/b'].map((url) => $httpOnce.peek(url)))).toEqual([
        ['/a'],
        undefined,
      ]);
      await press('Shift+Tab', 'Shift+Tab', 'End', 'Tab', 'Tab', 'Tab', 'Tab', 'ArrowRight');
      await press('Tab', 'Tab', 'Tab', 'Space', 'Escape');
      expect(await page.evaluate(() => $httpDelay.get())).toEqual({ delay: 50, failRate: 1 });
      expect(await panel.locator(':focus').textContent()).toBe('qUtils devtools offline');
    });

    it('let the keyboard alone shape the block of Findings', async () => {
      const app = await openPage();
      const { page, answered, show, texts } = app;
      await page.evaluate(() => {
        [1, 2, 3, 4, 5].forEach((id) => $http.get(`/api/ada/users/${id}`));
        $rootScope.$digest();
      });
      await answered();
      await show('Findings');
      const press = async (...keys) => {
        for (const key of keys) await page.keyboard.press(key);
      };
      await press('Tab', 'Tab', 'Tab', 'Tab', 'ArrowLeft', 'ArrowLeft', 'Enter');
      await press('Tab', 'Space', 'Tab');
      await page.keyboard.type('?ids=1,2');
      await press('Tab');
      expect(await texts('pre:focus')).toEqual([
        jasmine.stringContaining(
          "{ path: '/api/:name/users/:id', batch: { url: function (ids, params) { return '/api/' + params.name + '/users?ids=' + ids.join(','); } } }",
        ),
      ]);
    });

    it('give Findings most of a phone’s window, and the other views half', async () => {
      const app = await openPage({ viewport: { width: 375, height: 800 } });
      await fill(app);
      await causeFindings(app);
      const heightOf = async (view) => {
        await app.show(view);
        return (await app.panel.locator('.sheet').boundingBox()).height;
      };
      expect([await heightOf('Findings'), await heightOf('Requests')]).toEqual([680, 400]);
    });

    for (const [colorScheme, surface] of [
      ['light', 'rgb(255, 255, 255)'],
      ['dark', 'rgb(26, 31, 40)'],
    ]) {
      for (const width of [320, 1280]) {
        it(`pass axe and fit the window at ${width} px, ${colorScheme}`, async () => {
          const app = await openPage({ colorScheme, viewport: { width, height: 800 } });
          const { panel, show, button, violations } = app;
          await fill(app);
          await causeFindings(app);
          await show('Findings');
          await panel.getByLabel('Try these rules').check();
          await show('Network');
          await panel.getByLabel('Offline').check();
          await show('Cache');
          await button('Data of /api/persons').click();
          for (const view of VIEWS) {
            await show(view);
            expect(await violations())
              .withContext(view)
              .toEqual([]);
            const overflows = await panel
              .locator('.sheet, .view')
              .evaluateAll((boxes) => boxes.map((box) => box.scrollWidth - box.clientWidth));
            expect(overflows).withContext(view).toEqual([0, 0]);
          }
          const box = await panel.boundingBox();
          expect([box.x >= 0, box.x + box.width <= width]).toEqual([true, true]);
          expect(
            await panel.locator('.sheet').evaluate((of) => getComputedStyle(of).backgroundColor),
          ).toBe(surface);
          await button('Close').click();
          expect(await violations()).toEqual([]);
        });
      }
    }

    it('look the same under hostile CSS', async () => {
      const looks = [];
      for (const css of ['', HOSTILE_CSS]) {
        const { panel, show, page } = await openPage({ css });
        await page.evaluate(() => $httpOnce.put('/a', 1));
        await show('Cache');
        looks.push(await looksOf(panel));
      }
      expect(looks[1]).toEqual(looks[0]);
    });

    it('change neither the styles nor the layout of the app', async () => {
      const looks = [];
      for (const element of ['', '<q-utils-devtools open></q-utils-devtools>']) {
        const body = `${element}<p class="note url">Text</p>`;
        const { page } = await openPage({ body, css: 'main { display: grid; gap: 9px }' });
        looks.push([
          await looksOf(page.locator('main > p')),
          await looksOf(page.locator('main > button')),
          await page.evaluate(() => document.styleSheets.length),
        ]);
      }
      expect(looks[1]).toEqual(looks[0]);
    });

    it('stand side by side when there are two', async () => {
      const { page, violations } = await openPage({
        body: '<q-utils-devtools open></q-utils-devtools>'.repeat(2),
      });
      const [first, second] = await Promise.all(
        (await page.getByRole('region').all()).map((panel) => panel.boundingBox()),
      );
      expect(second.x + second.width).toBeLessThan(first.x);
      expect(await violations()).toEqual([]);
    });

    it('show markup in URLs and data as text', async () => {
      const { page, panel, show, button, texts, answered } = await openPage();
      const url = `/api/markup?${MARKUP}`;
      await page.evaluate((to) => void $rootScope.$apply(() => $httpOnce(to)), url);
      await answered();
      expect(await texts('.url')).toContain(`GET ${url}`);
      expect(await panel.locator('img, #injected').count()).toBe(0);
      await show('Cache');
      await button(`Data of ${url}`).click();
      expect(JSON.parse((await texts('pre'))[0])).toEqual({ [MARKUP]: MARKUP });
      expect(await panel.locator('img, #injected').count()).toBe(0);
    });

    for (const shape of ['list', 'text']) {
      it(`put only the start of a 5 MB ${shape} on the page`, async () => {
        const { page, panel, show, button, texts, answered } = await openPage();
        const url = `/api/big/${shape}`;
        await page.evaluate((to) => void $rootScope.$apply(() => $query(to)), url);
        await answered();
        await show('Cache');
        await button(`Data of ${url}`).click();
        await button('Show more').click();
        expect((await texts('pre'))[0].length).toBe(20001);
        expect(await panel.locator('*').count()).toBeLessThan(50);
      });
    }

    it('run no digest and leave the app stable while they tick', async () => {
      const { page, show, texts } = await openPage();
      await page.evaluate(() => $httpOnce.put('/a', 1));
      await page.clock.runFor(1000);
      await page.evaluate(() => {
        window.digests = 0;
        $rootScope.$watch(() => void window.digests++);
      });
      await show('Cache');
      await page.clock.runFor(30000);
      expect(await texts('.entries .facts')).toEqual(['31 s old']);
      const state = await page.evaluate(() => {
        let isStable = false;
        angular.getTestability(document.body).whenStable(() => (isStable = true));
        return { isStable, digests: window.digests };
      });
      expect(state).toEqual({ isStable: true, digests: 0 });
    });
  });
}
