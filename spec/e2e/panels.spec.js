const { openDemo } = require('./demo');

describe('the panels of the demo', () => {
  let demo;
  beforeEach(async () => (demo = await openDemo()));
  const statuses = async (prefix) => (await demo.requests(prefix)).map(({ status }) => status);

  it('search: plain $http ends on the wrong result, and latest on the right one', async () => {
    const { click, field, text } = demo.panel('search');
    await click('Type “mar” for me');
    await demo.pass(2500);
    expect(await text('[aria-label="Plain $http"]')).toContain('Stale results for “m” Amsterdam');
    expect(await text('[aria-label="With latest"]')).toContain(
      '✓ Results for “mar” Maribor, Marrakesh, Marseille',
    );
    expect(await statuses('/cities')).toEqual(['200', 'aborted', '200', 'aborted', '200', '200']);

    await field('City').fill('<i>&q=(');
    await demo.pass(500);
    expect(await text('[aria-label="With latest"]')).toContain('for “<i>&q=(” No city matches');
  });

  it('search: a failure shows as one, on both sides', async () => {
    const { field, text, root } = demo.panel('search');
    await demo.setNetwork({ Offline: true });
    await field('City').fill('mar');
    await demo.pass(500);
    for (const side of ['Plain $http', 'With latest'])
      expect(await text(`[aria-label="${side}"]`)).toBe(
        `${side} ✕ The search failed for “mar” The network failed`,
      );
    expect(await root.locator('.wrong').count()).toBe(2);
  });

  for (const [name, button, path, requests] of [
    ['search', 'Type “mar” for me', '/cities', 6],
    ['once', 'Refresh', '/profile', 2],
    ['jobs', 'Parallel', '/jobs', 6],
    ['jobs', 'Queue six', '/queue', 6],
    ['jobs', 'Add urgent', '/queue', 1],
    ['poll', 'Open the status view', '/status', 5],
    ['reference-data', 'Load colours', '/colors', 1],
    ['persons', 'GET /persons', '/persons', 1],
  ]) {
    it(`${name}: a double click on ${button} acts once`, async () => {
      await demo.pass(500);
      await demo.panel(name).doubleClick(button);
      await demo.pass(11000);
      expect(await statuses(path)).toHaveSize(requests);
    });
  }

  it('once: three widgets send one request, and a refresh makes it two', async () => {
    const { click, text } = demo.panel('once');
    await demo.pass(500);
    expect(await text()).toBe('Name Imre Valdane Plan Team Unread 3 Refresh Requests sent: 1');
    await click('Refresh');
    await demo.pass(500);
    expect(await text()).toContain('Unread 4 Refresh Requests sent: 2');
    expect((await demo.requests('/profile')).map(({ sharing }) => sharing)).toEqual([
      '3 callers',
      '3 callers',
    ]);
    // The third request is the address book's.
    expect(await demo.devtools.text('.counts')).toBe('3 sent · 4 hits');
  });

  for (const [button, waves] of [
    ['Sequence', 6],
    ['Parallel', 1],
    ['Two at a time', 3],
  ]) {
    it(`jobs: ${button} shows as ${waves} waves on the timeline`, async () => {
      const { click, text, root } = demo.panel('jobs');
      await click(button);
      await demo.pass(3000);
      expect(new Set((await demo.requests('/jobs')).map(({ left }) => left)).size).toBe(waves);
      expect([
        await text('[role=status]'),
        await root.locator('progress').getAttribute('value'),
      ]).toEqual(['Finished: 6 of 6 done', '6']);
    });
  }

  it('jobs: cancel aborts what runs and starts nothing more', async () => {
    const { click, text } = demo.panel('jobs');
    await click('Two at a time');
    await demo.pass(600);
    await click('Cancel');
    await demo.pass(3000);
    expect(await text('[role=status]')).toBe('Cancelled: 2 of 6 done');
    expect(await statuses('/jobs')).toEqual(['200', '200', 'aborted', 'aborted']);
  });

  describe('the queue of jobs', () => {
    let jobs;
    beforeEach(() => (jobs = demo.panel('jobs')));
    const started = async () =>
      (await demo.requests('/queue')).map(({ request }) => Number(request.split('/').pop()));
    const summary = () => jobs.text('job-queue [aria-live]');

    it('starts two in any two seconds, though there is room sooner', async () => {
      await jobs.click('Queue six');
      await demo.pass(1900);
      expect([await started(), await summary()]).toEqual([[1, 2], '0 running, 4 waiting']);
      await demo.pass(200);
      expect([await started(), await summary()]).toEqual([[1, 2, 3, 4], '2 running, 2 waiting']);
    });

    it('lets an urgent job overtake those that wait', async () => {
      await jobs.click('Queue six');
      await jobs.click('Add urgent');
      await demo.pass(2100);
      expect(await jobs.text('.running')).toBe('Job 3 running Urgent 7 running');
      await demo.pass(5000);
      expect(await started()).toEqual([1, 2, 7, 3, 4, 5, 6]);
    });

    it('lets running jobs end in a pause, and holds the others until it is resumed', async () => {
      await jobs.click('Queue six');
      await jobs.click('Pause');
      await demo.pass(5000);
      expect([await jobs.text('.done'), await summary()]).toEqual([
        'Job 1 done Job 2 done',
        'Paused: 0 running, 4 waiting',
      ]);
      await jobs.click('Resume');
      expect(await summary()).toBe('2 running, 2 waiting');
    });
  });

  it('retry: two failures, then success, once for a double click', async () => {
    const { click, text } = demo.panel('retry');
    await click('Fetch the report');
    await click('Fetch the report');
    await demo.pass(3000);
    expect(await text('[role=log]')).toContain('Attempt 2: The server answered 503 ✓ Report ready');
    expect(await statuses('/flaky')).toEqual(['503', '503', '200']);
  });

  it('poll: closing its view stops it', async () => {
    const { click, text } = demo.panel('poll');
    await click('Open the status view');
    await demo.pass(5000);
    expect(await text()).toContain('Builds finished: 2');
    await click('Close the status view');
    await demo.pass(10000);
    expect(await statuses('/status')).toEqual(['200', '200', 'aborted']);
  });

  it('reference data: each source is fetched once, until it is forgotten', async () => {
    const { click, field, text } = demo.panel('reference-data');
    await click('Load colours');
    await click('Load colours');
    await click('Load account');
    await field('billing').check();
    await click('Load account');
    await demo.pass(500);
    expect(await text('[role=status]')).toBe(
      'Amber Indigo Teal user: Imre Valdane billing: Paid until March',
    );
    expect([await statuses('/colors'), await statuses('/account')]).toEqual([
      ['200'],
      ['200', '200'],
    ]);
    // The other two requests are the profile and the address book's. Hits of `once` are not counted.
    expect(await demo.devtools.text('.counts')).toBe('5 sent · 2 hits');
    await click('Forget all');
    await click('Load colours');
    expect(await text()).toContain('Requests sent: 4');
  });

  describe('persons', () => {
    async function ask(button, fields = {}) {
      const { click, field, text } = demo.panel('persons');
      for (const [label, value] of Object.entries({ Id: '', Name: '', Birthdate: '', ...fields }))
        await field(label).fill(value);
      await click(button);
      await demo.pass(2100);
      return text('[role=status], tbody td:not(:last-child)');
    }

    it('answers take 2 s, or as long as the page says', async () => {
      const { click, field, text } = demo.panel('persons');
      for (const ms of [2000, 300]) {
        await click('GET /persons');
        await demo.pass(ms - 50);
        expect(await text('[role=status]')).toBe('Loading ...');
        await demo.pass(100);
        expect(await text('[role=status]')).toBe('Persons found: 3');
        await field('Answer time (ms)').fill('300');
      }
      await field('Answer time (ms)').fill('-1');
      expect(await text('[role=status]')).toContain('The answer time must be');
    });

    it('reads, creates, updates and deletes', async () => {
      const person = { Name: '<u>Zed</u>', Birthdate: '2001-02-03' };
      expect(await ask('GET /person/:id', { Id: ' 02 ' })).toBe(
        'Found Noor Haskett 2 Noor Haskett 1991-11-02',
      );
      expect(await ask('POST /person', person)).toBe('Created <u>Zed</u> 4 <u>Zed</u> 2001-02-03');
      expect(await ask('POST /person', { ...person, Id: '1', Name: 'Ona' })).toBe(
        'Updated Ona 1 Ona 2001-02-03',
      );
      expect(await ask('DELETE /person/:id', { Id: '3' })).toContain('Deleted Teodora Quill');
      expect(await ask('GET /persons')).toMatch(/found: 3 1 Ona .* 2 Noor .* 4 <u>Zed/);
    });

    it('writes once for a double click, however fast the server is', async () => {
      const { doubleClick, field, text, button } = demo.panel('persons');
      await field('Answer time (ms)').fill('0');
      await field('Name').fill('Zed');
      await field('Birthdate').fill('2001-02-03');
      await button('POST /person').click();
      await demo.pass(100);
      await demo.page.mouse.down({ clickCount: 2 });
      await demo.page.mouse.up({ clickCount: 2 });
      await field('Id').fill('1');
      await doubleClick('DELETE /person/:id');
      await demo.pass(100);
      expect(await text('[role=status]')).toBe('Deleted Imre Valdane');
      expect(await statuses('/person')).toEqual(['201', '200']);
    });

    it('joins a write in flight, unless another came in between', async () => {
      const { field } = demo.panel('persons');
      await field('Id').fill('1');
      await field('Birthdate').fill('2001-02-03');
      for (const name of ['Ona', 'Ona', 'Zed', 'Ona']) {
        await field('Name').fill(name);
        await field('Name').press('Enter');
      }
      await demo.pass(2100);
      expect(await statuses('/person')).toHaveSize(3);
      expect(await ask('GET /person/:id', { Id: '1' })).toContain('Found Ona');
    });

    it('fills the form with the chosen person, and submits it on Enter', async () => {
      demo = await openDemo({ timezoneId: 'America/Los_Angeles' });
      const { click, text } = demo.panel('persons');
      await ask('GET /persons');
      await click('Edit Noor Haskett');
      for (const key of ['End', '!', 'Enter']) await demo.page.keyboard.press(key);
      await demo.pass(2100);
      expect(await text('[role=status], tbody')).toBe(
        'Updated Noor Haskett! 2 Noor Haskett! 1991-11-02 Edit',
      );
    });

    it('fills the form with a person found by id, unless the user has typed since', async () => {
      const { click, field } = demo.panel('persons');
      await ask('GET /person/:id', { Id: '2' });
      expect(await field('Name').inputValue()).toBe('Noor Haskett');
      await click('GET /person/:id');
      await field('Name').fill('Zed');
      await demo.pass(2100);
      expect(await field('Name').inputValue()).toBe('Zed');
    });

    it('says when the devtools have replaced its answer time', async () => {
      await demo.setNetwork({ Delay: 100 });
      expect(await demo.panel('persons').text('.note')).toContain(
        'this answer time does not apply',
      );
    });

    it('gives each mistake its own message', async () => {
      const person = { Name: 'Zed', Birthdate: '2001-02-03' };
      for (const button of ['GET /person/:id', 'DELETE /person/:id'])
        expect(await ask(button)).toBe('Enter an id');
      expect(await ask('POST /person', { ...person, Name: ' ' })).toBe('Enter a name');
      expect(await ask('POST /person', { Name: 'Zed' })).toBe('Enter a birthdate');
      for (const button of ['GET /person/:id', 'POST /person', 'DELETE /person/:id']) {
        expect(await ask(button, { ...person, Id: '1.5' })).toBe('The id must be a whole number');
        expect(await ask(button, { ...person, Id: '99' })).toBe('Person not found');
      }
      await demo.setNetwork({ Offline: true });
      expect(await ask('GET /persons')).toBe('The network failed');
    });
  });

  describe('shared list', () => {
    let list;
    beforeEach(() => (list = demo.panel('shared-list')));
    async function add(item) {
      await list.field('Item').fill(item);
      await list.click('Add To List');
    }

    it('adds duplicates and markup as text, removes the one chosen, and refuses a blank', async () => {
      for (const item of ['<img src=x>', 'Tea', '<img src=x>']) await add(item);
      expect(await list.text('item-message')).toBe('<img src=x> has been added successfully');
      await list.root.getByRole('button', { name: 'Remove' }).last().click();
      await add('   ');
      expect(await list.text('li span')).toBe('<img src=x> Tea');
      expect([await list.text('item-message'), await list.text('item-message b')]).toEqual([
        '<img src=x> has been removed successfully',
        '<img src=x>',
      ]);
      expect(await list.text('[role=alert]')).toBe('An item cannot be blank');
    });

    it('adds one item and removes one row for a double click', async () => {
      for (const item of ['Tea', 'Tea']) await add(item);
      await list.field('Item').fill('Milk');
      await list.doubleClick('Add To List');
      await list.doubleClick('Remove Tea');
      expect([await list.text('li span'), await list.text('[role=alert]')]).toEqual([
        'Tea Milk',
        '',
      ]);
    });

    it('loses its listeners with the message pane', async () => {
      const toggle = list.field('Show the message pane');
      await toggle.uncheck();
      await add('Unheard');
      expect(await list.text()).toContain('Listeners: 1');
      await toggle.check();
      expect(await list.text()).toContain('No message yet Show the message pane Listeners: 3');
      await add('Heard');
      expect(await list.text('item-message')).toBe('Heard has been added successfully');
    });
  });

  it('network: the devtools shape the requests, and give the page its own delay back', async () => {
    const runJobs = async (conditions) => {
      await demo.setNetwork(conditions);
      await demo.panel('jobs').click('Parallel');
      await demo.pass(3100);
      return (await demo.requests('/jobs')).slice(-6);
    };
    const tenths = (requests) => requests.map(({ ms }) => Math.round(ms / 100));
    await demo.page.evaluate(() =>
      angular.element(document.body).injector().get('$httpDelay').seed(1),
    );
    expect(tenths(await runJobs({ Delay: 1000 }))).toEqual(Array(6).fill(10));
    expect(new Set(tenths(await runJobs({ Jitter: 2000 }))).size).toBeGreaterThan(1);
    expect((await runJobs({ 'Failure rate': 100 })).map(({ status }) => status)).toContain(
      'failed',
    );
    expect(tenths(await runJobs({ Delay: 0, Jitter: 0, 'Failure rate': 0 }))).toEqual(
      Array(6).fill(4),
    );
  });
});
