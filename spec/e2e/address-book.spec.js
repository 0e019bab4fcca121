const { openDemo } = require('./demo');

const ANN = ['Alder Finch', 'Briar Plover', 'Cedar Wren', 'Dahlia Heron', 'Elm Sparrow'];
const BOB = ['Mica Otter', 'Onyx Badger', 'Pearl Marten', 'Ruby Stoat', 'Topaz Vole'];
const ANN_RENAMED = ANN.with(0, 'Aspen Finch');
const ANN_WITHOUT_FIRST = [...ANN.slice(1), 'Fennel Lark'];

/** Long enough for a write and the read that follows it. */
const SETTLE_MS = 1500;

/** The address book of one tab. */
function bookOf(demo) {
  const panel = demo.panel('address-book');
  const row = (name) => panel.root.locator('.contacts button', { hasText: name });
  const settle = () => demo.pass(SETTLE_MS);

  async function choose(name) {
    await row(name).click();
    await settle();
  }

  return {
    ...demo,
    ...panel,
    row,
    settle,
    choose,
    names: () => panel.root.locator('.contacts .name').allTextContents(),
    pager: () => panel.text('.pager p'),
    detail: () => panel.text('contact-detail'),
    alerts: () => panel.text('[role=alert]'),
    async rename(name, newName) {
      await choose(name);
      await panel.click('Edit');
      await panel.field('Name').fill(newName);
      await panel.click('Save');
    },
    async edit(fields) {
      await panel.click('Edit');
      for (const [label, value] of Object.entries(fields)) await panel.field(label).fill(value);
    },
    async search(text) {
      await panel.field('Search contacts').fill(text);
      await settle();
    },
    async remove(name) {
      await choose(name);
      await panel.click('Delete');
    },
  };
}

async function openBook(options) {
  const book = bookOf(await openDemo(options));
  await book.settle();
  return book;
}

describe('the address book', () => {
  let book;
  beforeEach(async () => (book = await openBook()));

  describe('reading', () => {
    it('keeps its rows until the next page is there, and stops at either end', async () => {
      await book.field('Previous page').press('Enter');
      await book.click('Next page');
      await book.pass(300);
      expect([await book.names(), await book.pager()]).toEqual([ANN, 'Page 2 of 3 Updating']);
      await book.pass(200);
      expect((await book.names())[0]).toBe('Fennel Lark');
      await book.click('Next page');
      await book.field('Next page').press('Enter');
      await book.settle();
      expect([await book.names(), await book.pager()]).toEqual([['Laurel Kestrel'], 'Page 3 of 3']);
    });

    it('searches from the first page, once for a typed word, in the same rows', async () => {
      await book.click('Next page');
      await book.settle();
      const row = await book.row('Hazel Curlew').elementHandle();
      await book.field('Search contacts').pressSequentially('moss');
      await book.pass(500);
      expect((await book.names()).length).toBe(5);
      await book.settle();
      expect(await book.names()).toEqual(['Alder Finch', 'Cedar Wren', 'Hazel Curlew']);
      expect(await row.evaluate(({ isConnected }) => isConnected)).toBeTrue();
      expect((await book.requests('/book')).slice(2).map(({ request }) => request)).toEqual([
        'GET /book/users/1/contacts?_limit=5&_page=1&q=moss',
      ]);

      await book.field('Search contacts').fill('<i>&q=(');
      await book.settle();
      expect(await book.text('.contacts')).toBe('No contact found');
    });

    it('keeps its rows offline, says so, and asks again on reconnecting', async () => {
      await book.setNetwork({ Offline: true });
      await book.choose('Alder Finch');
      await book.click('Next page');
      await book.settle();
      expect(await book.names()).toEqual(ANN);
      expect([await book.pager(), await book.alerts()]).toEqual([
        'Page 2 of 3 Old rows',
        'The list could not be updated. These rows are old: they are page 1 of all contacts. Ask again',
      ]);
      expect(await book.detail()).toBe('This contact could not be loaded Load again');
      await book.click('Load again');
      await book.settle();
      expect((await book.requests('/book/users/1/contacts/1')).map(({ status }) => status)).toEqual(
        ['failed', 'failed'],
      );

      await book.setNetwork({ Offline: false });
      await book.settle();
      expect([(await book.names())[0], await book.alerts()]).toEqual(['Fennel Lark', '']);
      expect(await book.detail()).toContain('alder@example.com');
    });

    it('names the search that its rows are from when another one fails', async () => {
      await book.search('moss');
      await book.setNetwork({ Offline: true });
      await book.search('fern');
      expect(await book.alerts()).toContain('they are page 1 of the search for “moss”');
    });

    it('turns two pages for a double click', async () => {
      await book.doubleClick('Next page');
      await book.settle();
      expect(await book.pager()).toBe('Page 3 of 3');
    });

    it('offers to ask again when the devtools have cleared the cache', async () => {
      await book.choose('Alder Finch');
      await book.devtools.showView('Cache');
      await book.devtools.click('Clear all');
      await book.settle();
      expect([await book.names(), await book.alerts()]).toEqual([
        [],
        'The cache was cleared. Ask again',
      ]);
      await book.click('Ask again');
      await book.settle();
      expect([await book.names(), await book.alerts()]).toEqual([ANN, '']);
      expect(await book.detail()).toContain('alder@example.com');
    });
  });

  describe('writing', () => {
    it('edits a copy, which it checks, and which Cancel throws away', async () => {
      await book.choose('Alder Finch');
      await book.click('Edit');
      await book.field('Name').fill('Aspen Finch');
      expect([await book.names(), await book.text('contact-detail h3')]).toEqual([ANN, ANN[0]]);
      await book.field('Name').fill('  ');
      await book.field('Email').fill('nowhere');
      await book.click('Save');
      expect(await book.alerts()).toBe('Enter a name Enter an email address, or none');
      await book.click('Cancel');
      expect(await book.detail()).toBe(
        'Alder Finch Email alder@example.com Town Mossbridge Edit Delete',
      );
    });

    it('shows a rename at once, as text, and keeps it', async () => {
      const name = '<img src=x> {{1+1}}';
      await book.rename('Alder Finch', name);
      for (const pager of ['Page 1 of 3 Saving', 'Page 1 of 3']) {
        expect([
          await book.names(),
          await book.text('contact-detail h3'),
          await book.pager(),
        ]).toEqual([ANN.with(0, name), name, pager]);
        await book.settle();
      }
    });

    it('commits a rename, with no refetch', async () => {
      await book.rename('Alder Finch', 'Aspen Finch');
      await book.settle();
      expect((await book.requests('/book')).at(-1).request).toBe('PATCH /book/users/1/contacts/1');
    });

    it('sends nothing for a form that was not changed', async () => {
      await book.choose('Alder Finch');
      await book.edit({});
      await book.click('Save');
      await book.settle();
      expect((await book.requests('/book')).at(-1).request).toMatch(/^GET/);
    });

    it('moves an edited row out of one search, and into another that it has seen', async () => {
      await book.search('slate');
      await book.search('moss');
      await book.choose('Alder Finch');
      await book.edit({ Town: 'Slatemouth' });
      await book.click('Save');
      await book.settle();
      expect(await book.names()).toEqual(['Cedar Wren', 'Hazel Curlew']);
      await book.search('slate');
      expect(await book.names()).toEqual(['Alder Finch']);
    });

    it('opens the form for a double click on Edit, and saves once for one on Save', async () => {
      await book.choose('Alder Finch');
      await book.doubleClick('Edit');
      await book.page.keyboard.press('End');
      await book.page.keyboard.type('!');
      await book.doubleClick('Save');
      await book.settle();
      expect(await book.detail()).toMatch(/^Alder Finch! .* Edit Delete$/);
      expect(
        (await book.requests('/book')).filter(({ request }) => !/^GET/.test(request)),
      ).toHaveSize(1);
    });

    for (const button of ['Try again', 'Dismiss']) {
      it(`acts on one rollback for a double click on ${button}, and on nothing that takes its place`, async () => {
        await book.field('Make writes fail').check();
        await book.remove('Alder Finch');
        await book.remove('Briar Plover');
        await book.settle();
        await book.doubleClick(button);
        expect(await book.alerts()).toMatch(/^[^“]*“Briar Plover”[^“]*$/);
        await book.doubleClick(button);
        expect([await book.alerts(), await book.field('Make writes fail').isChecked()]).toEqual([
          '',
          true,
        ]);
      });
    }

    it('keeps the fields of two saves that both fail, for one more try', async () => {
      await book.field('Make writes fail').check();
      await book.rename('Alder Finch', 'Aspen Finch');
      await book.edit({ Town: 'Quartzby' });
      await book.click('Save');
      await book.pass(3000);
      await book.field('Make writes fail').uncheck();
      await book.click('Try again');
      await book.settle();
      expect(await book.detail()).toMatch(/^Aspen Finch .* Town Quartzby/);
    });

    it('shows “Make writes fail” as on only while writes do fail', async () => {
      const box = book.field('Make writes fail');
      const state = async () => [await box.isChecked(), await book.text('.note')];
      await box.check();
      await book.setNetwork({ Delay: 100 });
      expect(await state()).toEqual([false, jasmine.stringContaining('Network tab is on')]);
      await book.rename('Alder Finch', 'Aspen Finch');
      await book.settle();
      expect(await book.names()).toEqual(ANN_RENAMED);

      await book.setNetwork({ Delay: 0 });
      expect(await state()).toEqual([true, '']);
      await book.setNetwork({ Delay: 100 });
      await box.check();
      expect(await state()).toEqual([true, '']);
      await book.remove('Briar Plover');
      await book.settle();
      expect(await book.text('.rolled-back')).toBe('Briar Plover Rolled back');
    });

    it('lets a delete wait for the save of its contact, and names it as the cause of the refetch', async () => {
      await book.rename('Alder Finch', 'Aspen Finch');
      await book.click('Delete');
      await book.pass(300);
      expect((await book.requests('/book')).at(-1).request).toMatch(/^PATCH/);
      await book.settle();
      expect(await book.names()).toEqual(ANN_WITHOUT_FIRST);
      expect(await book.devtools.text('.cause')).toMatch(/^caused by DELETE \S*\/contacts\/1$/);
    });

    it('shows a delete at once, and then fills the page', async () => {
      await book.remove('Alder Finch');
      expect([await book.names(), await book.detail()]).toEqual([
        ANN.slice(1),
        'Choose a contact to edit or delete',
      ]);
      await book.settle();
      expect([await book.names(), await book.pager()]).toEqual([ANN_WITHOUT_FIRST, 'Page 1 of 2']);
    });

    it('shows a page that a delete has invalidated at once, until its refetch', async () => {
      await book.click('Next page');
      await book.settle();
      await book.remove('Fennel Lark');
      await book.settle();
      await book.click('Previous page');
      await book.pass(300);
      expect(await book.names()).toEqual(ANN);
      expect(await book.pager()).toContain('Updating');
    });

    it('leaves a last page that a delete has emptied', async () => {
      await book.click('Next page');
      await book.click('Next page');
      await book.settle();
      await book.remove('Laurel Kestrel');
      await book.settle();
      expect([(await book.names())[0], await book.pager()]).toEqual(['Fennel Lark', 'Page 2 of 2']);
    });

    it('rolls a rename back in sight, and has it ready for another try', async () => {
      await book.field('Make writes fail').check();
      await book.rename('Alder Finch', 'Aspen Finch');
      await book.pass(900);
      expect(await book.names()).toEqual(ANN_RENAMED);
      await book.pass(200);
      expect([await book.text('.rolled-back'), await book.text('contact-detail h3')]).toEqual([
        'Alder Finch Rolled back',
        'Alder Finch',
      ]);
      expect(await book.alerts()).toBe(
        'The network failed, so saving “Aspen Finch” was rolled back. Try again Dismiss',
      );

      await book.field('Make writes fail').uncheck();
      await book.click('Try again');
      await book.settle();
      expect([await book.names(), await book.alerts()]).toEqual([ANN_RENAMED, '']);
    });

    it('rolls a delete back when the devtools take the network away', async () => {
      await book.choose('Alder Finch');
      await book.setNetwork({ Delay: 500, Offline: true });
      await book.click('Delete');
      await book.pass(400);
      expect(await book.names()).toEqual(ANN.slice(1));
      await book.pass(200);
      expect([await book.names(), await book.text('.rolled-back')]).toEqual([
        ANN,
        'Alder Finch Rolled back',
      ]);
      expect(await book.alerts()).toContain('so deleting “Alder Finch” was rolled back');
      await book.click('Dismiss');
      expect([await book.alerts(), await book.text('.rolled-back')]).toEqual(['', '']);
    });

    it('works by keyboard, and never drops the focus', async () => {
      const press = async (...keys) => {
        for (const key of keys) await book.page.keyboard.press(key);
      };
      await book.field('Search contacts').focus();
      await press('Tab', 'Enter');
      await book.settle();
      await press(...Array(7).fill('Tab'), 'Enter', 'End', '!', 'Enter');
      expect([(await book.names())[0], await book.text(':focus')]).toEqual([
        'Alder Finch!',
        'Edit',
      ]);
      await press('Tab', 'Enter', 'Tab');
      expect(await book.text(':focus')).toBe('Briar Plover Fernhollow');
    });
  });

  describe('its users', () => {
    it('never see each other’s contacts', async () => {
      await book.choose('Alder Finch');
      await book.click('Bob Sample');
      expect(await book.text('.contacts, contact-detail')).toBe(
        'Loading ... Choose a contact to edit or delete',
      );
      await book.settle();
      expect([await book.names(), await book.text('[aria-pressed=true]')]).toEqual([
        BOB,
        'Bob Sample',
      ]);
      await book.click('Ann Example');
      expect(await book.names()).toEqual(ANN);
    });

    it('follow the address through Back and Forward', async () => {
      const { page } = book;
      async function state() {
        await book.settle();
        return [
          new URL(page.url()).search,
          await book.text('[aria-pressed=true]'),
          await book.names(),
        ];
      }
      await page.getByRole('link', { name: 'Address book' }).click();
      await book.click('Bob Sample');
      await page.goBack();
      expect(await state()).toEqual(['', 'Ann Example', ANN]);
      await page.goForward();
      expect(await state()).toEqual(['?user=2', 'Bob Sample', BOB]);
      await page.goto(page.url().replace('user=2', 'user=99'));
      expect(await state()).toEqual(['?user=1', 'Ann Example', ANN]);
    });

    it('each hear of their own rollbacks only', async () => {
      await book.field('Make writes fail').check();
      await book.rename('Alder Finch', 'Aspen Finch');
      await book.click('Bob Sample');
      await book.settle();
      expect([await book.names(), await book.alerts()]).toEqual([BOB, '']);
      await book.click('Ann Example');
      expect(await book.alerts()).toContain('saving “Aspen Finch” was rolled back');
    });

    it('are told of a write that was still waiting at a switch', async () => {
      await book.rename('Alder Finch', 'Aspen Finch');
      await book.click('Edit');
      await book.field('Name').fill('Ash Finch');
      await book.click('Save');
      await book.click('Bob Sample');
      await book.settle();
      await book.click('Ann Example');
      await book.settle();
      expect(await book.names()).toEqual(ANN_RENAMED);
      expect(await book.alerts()).toContain(
        'The user changed before it was sent, so saving “Ash Finch”',
      );
    });
  });

  describe('after a reload', () => {
    it('has the same user’s rows and page count before any answer, and renews them', async () => {
      await book.click('Bob Sample');
      await book.settle();
      await book.rename('Mica Otter', 'Mica Seal');
      await book.pass(10000);
      await book.page.reload();
      for (const pager of ['Page 1 of 2 Updating', 'Page 1 of 2']) {
        expect([await book.names(), await book.pager()]).toEqual([BOB.with(0, 'Mica Seal'), pager]);
        await book.settle();
      }
    });

    it('has nothing of a write that was about to fail', async () => {
      await book.field('Make writes fail').check();
      await book.rename('Alder Finch', 'Aspen Finch');
      await book.page.reload();
      expect(await book.names()).toEqual(ANN);
    });
  });

  describe('in a second tab', () => {
    let second;
    beforeEach(async () => {
      second = bookOf(await book.openTab('Open a second tab'));
      await second.settle();
    });

    /** Lets the other tab's write end. Its message comes in real time, whatever the clock says. */
    async function letFollow(follower) {
      await follower.page.evaluate(() => {
        const channel = new BroadcastChannel('qUtils');
        window.heard = new Promise(
          (resolve) => (channel.onmessage = () => resolve(channel.close())),
        );
      });
      await follower.settle();
      await follower.page.evaluate(() => window.heard);
      await follower.settle();
    }

    it('follows writes, in both directions', async () => {
      await second.choose('Alder Finch');
      await book.rename('Alder Finch', 'Aspen Finch');
      expect(await second.names()).toEqual(ANN);
      await letFollow(second);
      expect([await second.names(), await second.text('contact-detail h3')]).toEqual([
        ANN_RENAMED,
        'Aspen Finch',
      ]);
      expect((await second.requests('/book')).at(-1).sharing).toContain('invalidation');

      await book.click('Edit');
      await second.click('Delete');
      await letFollow(book);
      expect([await book.names(), await book.detail()]).toEqual([
        ANN_WITHOUT_FIRST,
        'This contact has been deleted',
      ]);
    });

    it('leaves an open form as it was typed', async () => {
      await second.choose('Alder Finch');
      await second.click('Edit');
      await second.field('Name').fill('Ash');
      await book.rename('Alder Finch', 'Aspen Finch');
      await letFollow(second);
      expect([await second.names(), await second.field('Name').inputValue()]).toEqual([
        ANN_RENAMED,
        'Ash',
      ]);
    });

    it('keeps both saves when the tabs edit different fields of one contact', async () => {
      await second.choose('Alder Finch');
      await second.edit({ Town: 'Quartzby' });
      await book.rename('Alder Finch', 'Aspen Finch');
      await letFollow(second);
      await second.click('Save');
      await letFollow(book);
      for (const tab of [book, second])
        expect(await tab.detail()).toMatch(/^Aspen Finch .* Town Quartzby/);
    });

    it('reloads when the first tab clears the cache', async () => {
      await second.choose('Alder Finch');
      await book.devtools.showView('Cache');
      await Promise.all([second.page.waitForEvent('load'), book.devtools.click('Clear all')]);
      await second.settle();
      expect(await second.names()).toEqual(ANN);
      expect(await second.detail()).toBe('Choose a contact to edit or delete');
    });

    it('opens as the user who followed the link', async () => {
      await book.click('Bob Sample');
      const third = bookOf(await book.openTab('Open a second tab'));
      await third.settle();
      expect([await third.names(), await second.names()]).toEqual([BOB, ANN]);
    });

    it('is reset too, for both users and for good', async () => {
      await second.click('Bob Sample');
      await second.settle();
      await second.remove('Mica Otter');
      await letFollow(book);
      await book.rename('Alder Finch', 'Aspen Finch');
      await letFollow(second);
      await book.field('Make writes fail').check();
      await book.remove('Briar Plover');
      await book.field('Search contacts').fill('finch');
      await letFollow(second);
      expect([await book.names(), (await second.names())[0]]).toEqual([['Aspen Finch'], BOB[1]]);

      await book.click('Reset');
      await letFollow(second);
      expect([await book.names(), await second.names()]).toEqual([ANN, BOB]);
      expect([await book.alerts(), await book.field('Make writes fail').isChecked()]).toEqual([
        '',
        false,
      ]);
      await second.page.reload();
      await second.click('Ann Example');
      expect(await second.names()).toEqual(ANN);
    });
  });

  it('is not reset under a write, and says when a reset has failed', async () => {
    await book.rename('Alder Finch', 'Aspen Finch');
    await book.root.getByRole('button', { name: 'Reset' }).press('Enter');
    await book.settle();
    await book.setNetwork({ Offline: true });
    await book.click('Reset');
    await book.settle();
    expect(await book.names()).toEqual(ANN_RENAMED);
    expect(await book.alerts()).toContain('The reset did not reach the server');
  });
});

describe('the address book without a storage', () => {
  it('works in memory when that is blocked, and says what is lost', async () => {
    const book = await openBook({
      beforeLoad: () =>
        Object.defineProperty(window, 'localStorage', {
          get() {
            throw new DOMException('Access is denied', 'SecurityError');
          },
        }),
    });
    expect(await book.text()).toContain('This browser blocks storage');
    await book.rename('Alder Finch', 'Aspen Finch');
    await book.settle();
    expect([await book.names(), await book.alerts()]).toEqual([ANN_RENAMED, '']);
    await book.click('Reset');
    await book.settle();
    expect(await book.names()).toEqual(ANN);
  });
});
