const { openDemo } = require('./demo');

/** Longer than the slowest action, which is the played visit. */
const SETTLE_MS = 7000;

describe('the demo, in short', () => {
  it('does the main action of each panel', async () => {
    const { panel, pass, requests } = await openDemo();
    const book = panel('address-book');
    await pass(500);
    await book.click('Alder Finch Mossbridge');
    await pass(500);
    await book.click('Edit');
    await book.field('Name').fill('Aspen Finch');
    await book.click('Save');
    await panel('shared-list').field('Item').fill('Tea');

    const actions = [
      ['shared-list', 'Add To List', 'Tea has been added successfully'],
      ['persons', 'GET /persons', 'Persons found: 3'],
      ['unchanged-app', 'Play a visit', '✕ Stale results for “t”'],
      ['search', 'Type “mar” for me', '✓ Results for “mar” Maribor, Marrakesh, Marseille'],
      ['once', 'Refresh', 'Unread 4 Refresh Requests sent: 2'],
      ['jobs', 'Two at a time', 'Finished: 6 of 6 done'],
      ['retry', 'Fetch the report', '✓ Report ready'],
      ['poll', 'Open the status view', 'Builds finished: 3'],
      ['reference-data', 'Load colours', 'Amber Indigo Teal'],
    ];
    for (const [name, button] of actions) await panel(name).click(button);
    await pass(SETTLE_MS);

    for (const [name, , result] of actions)
      expect(await panel(name).text())
        .withContext(name)
        .toContain(result);
    expect(await book.text('.contacts')).toContain('Aspen Finch');
    expect((await requests('/flaky')).map(({ status }) => status))
      .withContext('the devtools')
      .toEqual(['503', '503', '200']);
  });
});
