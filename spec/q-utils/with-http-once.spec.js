import { $httpBackend, $httpOnce, $interval, $qUtils, boot } from '../support/app';
import { observe } from '../support/helpers';

describe("the manual's advice for $httpOnce", () => {
  beforeEach(() => boot());

  it('lets a poll see new answers', () => {
    let serial = 0;
    $httpBackend.whenGET('/status').respond(() => [200, { serial: ++serial }]);
    const status = $qUtils.poll(() => $httpOnce('/status', { ttl: 0 }), { interval: 10 });
    $httpBackend.flush();
    $interval.flush(10);
    $httpBackend.flush();
    status.stop();
    expect(status.value).toEqual({ serial: 2 });
  });

  it('keeps an answer that rejectIf refused from serving again', () => {
    const forget = (quote) => ($httpOnce.invalidate('/quote'), quote);
    const outcomes = [true, false].map((refused) => {
      $httpBackend.expectGET('/quote').respond({ refused });
      const check = $qUtils.rejectIf((quote) => quote.refused, forget);
      const result = observe($httpOnce('/quote').then(check));
      $httpBackend.flush();
      return result();
    });
    expect(outcomes).toEqual([{ reason: { refused: true } }, { value: { refused: false } }]);
  });
});
